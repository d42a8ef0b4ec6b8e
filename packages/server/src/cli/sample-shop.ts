// The files that `init` writes for a new shop.

/** Without the byte-order mark, Excel takes the file for Windows-1252. */
export const CATALOG = `\ufeffsku,name,price,currency,description,tax,shipping,digital,stock,file
espresso-cup,Espresso cup,8.00,USD,"90 ml, handmade",,,,,
mug,Stoneware mug,12.50,USD,"350 ml, handmade",,,,,
large-mug,Large stoneware mug,16.00,USD,"500 ml, handmade",,,,20,
teapot,Teapot,48.00,USD,Café size,3.96,6.00,,,
guide,Brewing guide,9.00,USD,A file to download,,,yes,,brewing-guide.txt
`;

export const RATES = `\ufeffcountry,state,label,shipping,free_over,tax_rate,currency
US,,Ground,4.00,10.00,,USD
*,,Airmail,9.00,10.00,,USD
`;

export const GUIDE = `Brewing guide

Green tea: 2 g a cup, at 80 C, for 2 minutes.
Black tea: 3 g a cup, at 95 C, for 4 minutes.

This is a sample. To sell a file of your own, put it in this folder and name it
in the "file" column of catalog.csv.
`;

export const PAGE = `<!doctype html>
<html lang="en">
  <meta charset="utf-8" />
  <meta name="viewport" content="width=device-width, initial-scale=1" />
  <title>My shop</title>
  <link rel="icon" href="data:," />
  <style>
    :root { color-scheme: light dark; font: 1rem/1.5 system-ui, sans-serif; accent-color: #3f7d66; background: Canvas; }
    * { box-sizing: border-box; }
    body { max-width: 54rem; margin: 0 auto; padding: 1.5rem 1.25rem 3rem; }
    header { margin-bottom: 1.5rem; font-size: 1.25rem; font-weight: 700; }
    main { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(19rem, 100%), 1fr)); gap: 1.5rem 3rem; }
    h1, h2, p { margin: 0 0 0.25rem; }
    h1 { line-height: 1.2; }
    h2 { font-size: 1.125rem; }
    svg { width: 100%; height: 100%; border-radius: 12px; background: #efe7da; color: #5f9480; }
    main:has([value='Ocean']:checked) svg { color: #4a76a8; }
    main:has([value='Clay']:checked) svg { color: #bf6f4a; }
    fieldset { display: flex; flex-wrap: wrap; gap: 0.5rem; margin: 1rem 0; padding: 0; border: 0; }
    legend { margin-bottom: 0.25rem; padding: 0; font-weight: 600; }
    fieldset label { flex: 1; padding: 0.5rem; border: 1px solid #8888; border-radius: 6px; text-align: center; white-space: nowrap; cursor: pointer; }
    fieldset label:has(:checked) { border-color: #3f7d66; box-shadow: inset 0 0 0 1px #3f7d66; }
    a { color: inherit; font-weight: 600; }
    small { display: block; }
    .quantity { display: block; margin-bottom: 1.25rem; font-weight: 600; }
    .quantity input { width: 4.5rem; margin-left: 0.5rem; padding: 0.4rem; font: inherit; font-weight: 400; }
    .subtotal { display: flex; justify-content: space-between; margin-bottom: 0.75rem; font-weight: 600; }
    payflow-checkout { display: block; min-height: 48px; }
    section { grid-column: 1 / -1; padding-top: 1.5rem; border-top: 1px solid #8886; }
  </style>
  <!-- On another site, give the full address of the script and of the pay link. -->
  <script src="/payflow/widget.js" async></script>

  <header>My shop</header>
  <main>
    <svg viewBox="0 0 120 80" role="img" aria-label="A stoneware mug">
      <ellipse cx="58" cy="66" rx="30" ry="3" fill="#0002" />
      <path d="M76 30h5a10 10 0 0 1 0 22h-5" fill="none" stroke="currentColor" stroke-width="5" />
      <path d="M36 20h42v38a8 8 0 0 1-8 8H44a8 8 0 0 1-8-8z" fill="#c9b596" />
      <path d="M36 20h42v35q-10 4-21 1t-21 0z" fill="currentColor" />
      <ellipse cx="57" cy="20" rx="21" ry="4" fill="#3b2a20" stroke="currentColor" stroke-width="1.5" />
    </svg>

    <form>
      <h1>Stoneware mug</h1>
      <p>Glazed by hand. Shipping is free from $10.</p>

      <!-- Each payflow-price shows what catalog.csv says, and its own text until it knows. -->
      <fieldset>
        <legend>Size</legend>
        <label><input type="radio" name="sku" value="espresso-cup" /> 90 ml <small><payflow-price sku="espresso-cup">$8.00</payflow-price></small></label>
        <label><input type="radio" name="sku" value="mug" checked /> 350 ml <small><payflow-price sku="mug">$12.50</payflow-price></small></label>
        <label><input type="radio" name="sku" value="large-mug" /> 500 ml <small><payflow-price sku="large-mug">$16.00</payflow-price></small></label>
      </fieldset>

      <!-- An option is recorded with the order, and changes no price. -->
      <fieldset>
        <legend>Glaze</legend>
        <label><input type="radio" name="option[Glaze]" value="Sage" checked /> Sage</label>
        <label><input type="radio" name="option[Glaze]" value="Ocean" /> Ocean</label>
        <label><input type="radio" name="option[Glaze]" value="Clay" /> Clay</label>
      </fieldset>

      <label class="quantity">Quantity <input name="quantity" type="number" value="1" min="1" required /></label>
      <!-- With no sku, it shows what the form comes to. -->
      <p class="subtotal">Subtotal <payflow-price>–</payflow-price></p>
      <payflow-checkout from-form></payflow-checkout>
    </form>

    <section>
      <h2>Brewing guide</h2>
      <p>Times and temperatures for tea, to download as soon as you have paid.</p>
      <p><payflow-price sku="guide">$9.00</payflow-price></p>
      <a href="/payflow/pay?sku=guide">Buy the guide</a>
    </section>
  </main>
</html>
`;
