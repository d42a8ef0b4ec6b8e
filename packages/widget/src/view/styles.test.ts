import { expect } from 'chai';
import { atPayPal, mount } from '../page.fixture.js';

const main = () => document.querySelector('main');

/** Adds the page's own CSS, and gives a parent with this style. */
function pageWith(css, parentStyle = 'width: 400px') {
  main().innerHTML = `<style>${css}</style><div style="${parentStyle}"></div>`;
  return main().lastChild;
}

const size = ({ offsetWidth, offsetHeight }) => [offsetWidth, offsetHeight];

describe('the width', () => {
  for (const [parent, width, css = ''] of [
    ['width: 100px', 150],
    ['width: 400px', 400],
    ['width: 900px', 750],
    ['width: 900px', 750, '* { max-width: none }'],
    ['width: 400px; display: flex', 400],
    ['width: 400px; display: flex; flex-direction: column; align-items: center', 400],
    ['width: 400px; display: grid; grid-template-columns: 1fr 1fr', 200],
    ['width: 400px; display: grid; place-items: center', 400],
    ['width: fit-content', 150],
    ['width: fit-content', 150, '* { min-width: 0 }'],
    ['width: fit-content; --payflow-width: 300px', 300],
    ['width: 1000px; --payflow-width: 900px', 900],
    ['width: 200px; --payflow-width: 300px', 200],
  ]) {
    it(`is ${width} px in "${parent}" ${css}`, async () => {
      const { button } = await mount({}, pageWith(css, parent));
      expect(size(button)).to.eql([width, 48]);
    });
  }
});

describe("the page's CSS", () => {
  it('sets the documented properties', async () => {
    pageWith(`main { --payflow-width: 300px; --payflow-height: 36px; --payflow-radius: 9px;
      --payflow-status-color: rgb(1, 2, 3); --payflow-status-font: 18px serif }`);
    const { element, button } = await atPayPal({ sku: 'mug', shape: 'pill' });
    const style = (part) => getComputedStyle(element.shadowRoot.querySelector(`[part=${part}]`));
    expect([...size(button), style('button').borderRadius]).to.eql([300, 36, '9px']);
    expect([style('status').font, style('status').color]).to.eql(['18px serif', 'rgb(1, 2, 3)']);
    expect(style('action').color).to.equal('rgb(1, 2, 3)');
    element.style.setProperty('--payflow-height', '5px');
    expect(button.offsetHeight).to.equal(25);
  });

  for (const part of ['button', 'status', 'action']) {
    it(`reaches ::part(${part})`, async () => {
      pageWith(`::part(${part}) { color: rgb(1, 2, 3) }`);
      const { shadowRoot } = (await atPayPal()).element;
      const { color } = getComputedStyle(shadowRoot.querySelector(`[part=${part}]`));
      expect(color).to.equal('rgb(1, 2, 3)');
    });
  }

  for (const css of [
    'main * { all: unset }',
    'main * { all: revert }',
    'html { font-size: 62.5% } button, p, svg, span, div div { display: none !important }',
    `main * { font: italic 40px/3 serif !important; letter-spacing: 9px; word-spacing: 20px;
      text-transform: uppercase; text-indent: 50px; white-space: nowrap; text-align: right;
      direction: rtl; box-sizing: content-box; fill: none }`,
    'payflow-checkout { display: flex }',
    'payflow-checkout { display: grid; place-items: center }',
  ]) {
    it(`moves nothing with ${css.slice(0, 45)}`, async () => {
      main().style.width = '400px';
      const { element, shows } = await atPayPal();
      await shows('Finish');
      const boxes = () => {
        const origin = element.shadowRoot.querySelector('button').getBoundingClientRect();
        return [...element.shadowRoot.querySelectorAll('button, button *, p')].map((node) => {
          const { x, y, width, height } = node.getBoundingClientRect();
          return width && [x - origin.x, y - origin.y, width, height].map(Math.round);
        });
      };
      const before = boxes();
      main().append(Object.assign(document.createElement('style'), { textContent: css }));
      expect(boxes()).to.eql(before);
    });
  }
});
