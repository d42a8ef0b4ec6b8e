import vue from '@vitejs/plugin-vue';

const isCustomElement = (tag) => tag === 'payflow-checkout';

export default {
  base: './',
  plugins: [vue({ template: { compilerOptions: { isCustomElement } } })],
  // StrictMode and both frameworks' warnings work only in their development builds.
  define: { 'process.env.NODE_ENV': '"development"' },
  build: {
    minify: false,
    rolldownOptions: { input: ['react.html', 'react-order.html', 'vue.html'] },
  },
};
