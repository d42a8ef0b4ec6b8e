import '@payflow-checkout/widget/react';
import { useEffect, useState } from 'react';

export function Shop() {
  const [quantity, setQuantity] = useState(1);
  const [receipts, setReceipts] = useState<string[]>([]);
  // Hydration gives a custom element neither listeners nor properties.
  const [mounted, setMounted] = useState(false);
  useEffect(() => setMounted(true), []);
  if (!mounted) return <div style={{ height: 48 }} />;
  return (
    <>
      <button onClick={() => setQuantity(quantity + 1)}>One more</button>
      <payflow-checkout
        items={[{ sku: 'mug', quantity }]}
        user-action="continue"
        disabled={receipts.length > 0}
        onpayflow-success={({ detail }) => setReceipts((all) => [...all, detail.checkout.amount])}
      />
      <p id="receipts">{receipts.join()}</p>
    </>
  );
}
