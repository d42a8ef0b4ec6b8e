// Approves everything, as cheaply as it can: the simulator's own work would flatter the ratios.
import { createServer } from 'node:http';

const delayMs = Number(process.argv[2]);
const BUYER =
  'PAYERID=BUYER&EMAIL=buyer@example.com&PAYERSTATUS=verified&FIRSTNAME=Test&LASTNAME=Buyer&COUNTRYCODE=US&SHIPTONAME=Test Buyer&SHIPTOSTREET=1 Main St&SHIPTOCITY=San Jose&SHIPTOSTATE=CA&SHIPTOZIP=95131&SHIPTOCOUNTRY=US';
let events = 0;

function answerTo(body) {
  const id = Math.random().toString(36).slice(2, 12);
  const action = /ACTION(?:\[1])?=(.)/.exec(body)[1];
  const fields = { S: `TOKEN=EC-${id}`, G: BUYER, D: `PNREF=${id}&PPREF=P${id}&FEEAMT=0.66` };
  return `RESULT=0&RESPMSG=Approved&CORRELATIONID=${id}&${fields[action]}`;
}

const server = createServer((request, response) => {
  let body = '';
  request.on('data', (chunk) => (body += chunk));
  request.on('end', () => {
    if (request.url === '/webhook') {
      events += 1;
      response.end();
      return;
    }
    // As the real gateway does.
    const answer = () => response.setHeader('Connection', 'close').end(answerTo(body));
    if (delayMs > 0) setTimeout(answer, delayMs);
    else answer();
  });
}).listen(0, '127.0.0.1', () =>
  console.error(`Listening on http://127.0.0.1:${server.address().port}`),
);

process.on('message', () => process.send({ events }));
