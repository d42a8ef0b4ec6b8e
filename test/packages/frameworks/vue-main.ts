import { createApp } from 'vue';
import Shop from './vue-shop.vue';

createApp(Shop).mount('#app');
