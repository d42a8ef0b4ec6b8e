<script setup lang="ts">
import '@payflow-checkout/widget/vue';
import { ref } from 'vue';

const quantity = ref(1);
const receipts = ref<string[]>([]);
</script>

<template>
  <button @click="quantity++">One more</button>
  <payflow-checkout
    :items="[{ sku: 'mug', quantity }]"
    user-action="continue"
    :disabled="receipts.length > 0"
    @payflow-success="receipts.push($event.detail.checkout.amount)"
  />
  <p id="receipts">{{ receipts.join() }}</p>
</template>
