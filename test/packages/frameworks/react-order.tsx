import { StrictMode, useState } from 'react';
import { createRoot } from 'react-dom/client';
// The test writes this file from the manual.
import { PayForCart } from './pay-for-cart.js';

function Cart() {
  const [quantity, setQuantity] = useState(1);
  return (
    <>
      <button onClick={() => setQuantity(quantity + 1)}>One more</button>
      <PayForCart quantity={quantity} />
    </>
  );
}

createRoot(document.querySelector('#app') ?? document.body).render(
  <StrictMode>
    <Cart />
  </StrictMode>,
);
