import { parseStation, Reading, serializeStation, Temperature } from './generated/index.js';

/** The mean of the humidities that were measured, or undefined where none was. */
export function meanHumidity(xml: string): number | undefined {
  const measured = parseStation(xml).reading.flatMap(({ humidity }) => humidity ?? []);
  return measured.length > 0 ? measured.reduce((sum, humidity) => sum + humidity) / measured.length : undefined;
}

/** Adds a reading to a station's document, and returns the new document. */
export function addReading(xml: string, at: string, celsius: string): string {
  const station = parseStation(xml);
  station.reading.push(
    new Reading({ at, temperature: new Temperature({ value: celsius, unit: 'C' }), humidity: null }),
  );
  return serializeStation(station, { indent: 2 });
}
