import { expect, it } from 'vitest';
import { nameWordsOf, wordsIn } from './name-words.js';

function finds(text, [firstName, lastName]) {
  const words = nameWordsOf({ buyer: { firstName, lastName } });
  return wordsIn(text).every((start) => words.some((word) => word.startsWith(start)));
}

it.for([
  [
    ['María', 'García'],
    ['maria garcia', 'GARCÍA, Mar', 'mari\u0301a'],
    ['aria', 'maria lopez'],
  ],
  [['Jürgen', 'Weiß'], ['weiss', 'WEIẞ', 'jurgen weis'], ['weit']],
  [['Søren', 'Ærø'], ['soren aero', 'SØREN'], ['sren']],
  [['Łukasz', 'Wałęsa'], ['lukasz walesa', 'wałę'], ['ukasz']],
  [['İpek', 'Yıldız'], ['ipek yildiz', 'YILDIZ'], ['yld']],
  [['Οδυσσέας', 'Παππάς'], ['ΟΔΥΣ', 'παππασ'], ['δυσ']],
  [['Mary-Jane', 'O’Brien'], ["o'brien", 'obrien', 'brien jane', 'maryjane'], ['rien']],
  [['JanWillem', 'van der Berg'], ['willem', 'janwillem', 'vanderberg', 'berg van'], ['erg']],
  [
    ['太郎', '山田'],
    ['山田太郎', '太郎山田', '山田 太郎', '山'],
    ['田山', '山本'],
  ],
  [['', '山田太郎'], ['太郎', '山田', '郎'], ['次郎']],
  [['ユーコ', 'サトウ'], ['ｻﾄｳ', 'ユーコ'], ['サコ']],
  [['', '김민준'], ['민준', '김'], ['민수']],
  [['', 'สมชายใจดี'], ['ใจดี', 'สมชาย'], ['สมศรี']],
  [['Hubert', 'W'.repeat(40)], ['w'.repeat(40)], ['x']],
])(
  'a name is found by the starts of its words, however they are typed: %j',
  ([name, matches, others]) => {
    expect([...matches, ...others].filter((text) => finds(text, name))).toEqual(matches);
  },
);
