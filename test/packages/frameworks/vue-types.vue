<!-- Only compiled: what the types must accept, and what they must refuse. -->
<script setup lang="ts">
import { useTemplateRef } from 'vue';

const checkout = useTemplateRef('checkout');
</script>

<template>
  <payflow-checkout id="buy" ref="checkout" class="wide" form="cart" success-url="/thanks">
  </payflow-checkout>
  <button @click="checkout?.start()" />
  <!-- @vue-expect-error not a method -->
  <button @click="checkout?.pay()" />
  <!-- @vue-expect-error not one of the colours -->
  <payflow-checkout color="pink" />
  <!-- @vue-expect-error not one of the actions -->
  <payflow-checkout user-action="later" />
  <!-- @vue-expect-error a cancellation may have no checkout -->
  <payflow-checkout @payflow-cancel="$event.detail.checkout.id" />
</template>
