import { StrictMode } from 'react';
import { createRoot, hydrateRoot } from 'react-dom/client';
import { renderToString } from 'react-dom/server';
import { Shop } from './react-shop.js';

const container = document.querySelector('#app') ?? document.body;
const app = (
  <StrictMode>
    <Shop />
  </StrictMode>
);

if (new URLSearchParams(location.search).has('hydrate')) {
  container.innerHTML = renderToString(app);
  hydrateRoot(container, app);
} else {
  createRoot(container).render(app);
}
