import { ParcelClient } from './generated/index.js';
import { startStandIn } from './stand-in.js';

const server = await startStandIn();
const client = new ParcelClient({
  endpoint: server.endpoint,
  timeoutMs: 10_000,
  soapHeaders: { account: { id: 'shop-17' } },
});

const parcel = await client.track(
  { number: 'NL123456' },
  { onSoapHeaders: ({ quota }) => console.log(`${quota?.remaining} calls left today`) },
);
console.log(`${parcel.status}, last seen in ${parcel.scan.at(-1)?.place}`);

try {
  await client.track({ number: 'XX000000' });
} catch (error) {
  if (!ParcelClient.isFault(error, 'track') || error.detail?.kind !== 'UnknownParcel') throw error;
  console.log(`${error.reason}: ${error.detail.value.number}`);
}

server.close();
