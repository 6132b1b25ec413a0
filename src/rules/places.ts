// For the rules that judge each statement by how it runs.
import type { Place } from '../model/status/trace';
import { placesOf } from '../model/status/verdict';
import type { Fix } from '../repair/edit';
import { reportAt, type Report, type Visitors } from './rule';

export function forPlaces(check: (place: Place) => Report | undefined): Visitors {
  return {
    unit: (unit) => {
      const reports: Report[] = [];
      for (const place of placesOf(unit)) {
        const report = check(place);
        if (report) reports.push(report);
      }
      return reports;
    },
  };
}

export function reportAtPlace(
  { list, statement }: Place,
  message: string,
  fix?: Fix | null,
): Report {
  return reportAt(
    { source: list.source, start: statement.start, end: statement.end },
    message,
    fix,
  );
}
