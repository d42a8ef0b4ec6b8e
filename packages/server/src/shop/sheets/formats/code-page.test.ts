import { expect, it } from 'vitest';
import { readCatalog } from '../../catalog/catalog-file.js';
import { saved } from '../saved-file.fixture.js';

async function nameIn(bytes, catalogEncoding) {
  const file = Buffer.concat([Buffer.from('sku;price;currency;name\na;5;USD;'), bytes]);
  return (await readCatalog(saved(file), { catalogEncoding })).entries[0].name;
}

it.each([
  ['みそ', 'shift_jis', '82dd82bb'],
  ['茶', 'gbk', 'b2e8'],
  ['Kubek biały', 'windows-1250', '4b7562656b20626961b379'],
  ['Świeca', 'windows-1250', '8c7769656361'],
  ['Ręcznik', 'windows-1250', '52ea637a6e696b'],
  ['Hrnek černý', 'windows-1250', '48726e656b20e865726efd'],
  ['Gyűrű', 'windows-1250', '4779fb72fb'],
  ['Чай', 'windows-1251', 'd7e0e9'],
  ['Μέλι', 'windows-1253', 'ccddebe9'],
  ['Fıstık', 'windows-1254', '46fd7374fd6b'],
  ['כוס', 'windows-1255', 'ebe5f1'],
  ['컵', 'euc-kr', 'c4c5'],
  ['Café', 'macintosh', '4361668e'],
])(
  'refuses %s in %s with the cure, and reads it once that is named',
  async (name, encoding, hex) => {
    const bytes = Buffer.from(hex, 'hex');
    await expect(nameIn(bytes)).rejects.toThrow(/line 2 .*PAYFLOW_CATALOG_ENCODING/);
    expect(await nameIn(bytes, encoding)).toBe(name);
  },
);

it('recognises Shift-JIS where there is enough of it', async () => {
  const hex =
    '82b182ea82cd904d8f4282cc82a882a282b582a282dd82bb82c582b7814282dc82a282c982bf82cc82a882dd82bb82b582e982c982c782a482bc8142';
  expect(await nameIn(Buffer.from(hex, 'hex'))).toBe(
    'これは信州のおいしいみそです。まいにちのおみそしるにどうぞ。',
  );
});

it.each([
  'Crème brûlée à la française, «déjà» goûté, Noël, bière, pièce, fête',
  'Größe Ø 12, Füße, Maßkrug, Äpfel, 2 m³, 30 °C, 5×7, ½ l, 10 µm',
  '¿Qué año? ¡Piña! Nº 1, 2ª, pingüino',
  'Coleção São João, limões, maçã, três, paciência',
  'Caffè, più, così, però, è',
  'Blåbær, smørrebrød, kärlek, hääyö, på ö',
  'Þórður, Café®, Résumé © £5 ±1',
])('still reads Windows-1252: %s', async (name) => {
  expect(await nameIn(Buffer.from(name, 'latin1'))).toBe(name);
});

it('reads a file that was saved again as UTF-8, whatever encoding is named', async () => {
  expect(await nameIn(Buffer.from('biały'), 'windows-1250')).toBe('biały');
});
