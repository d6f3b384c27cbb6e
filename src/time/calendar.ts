import type { Serial } from "./dates";

/** Business days: weekdays less holidays. */
export class Calendar {
  private readonly holidays: ReadonlySet<Serial>;

  constructor(holidays: readonly Serial[] = []) {
    this.holidays = new Set(holidays);
  }

  isBusinessDay(date: Serial): boolean {
    // Serials that are multiples of 7 are Saturdays.
    return date % 7 > 1 && !this.holidays.has(date);
  }

  addBusinessDays(date: Serial, count: number): Serial {
    let day = date;
    for (let left = count; left > 0;) if (this.isBusinessDay(++day)) left--;
    return day;
  }

  onOrAfter(date: Serial): Serial {
    return this.addBusinessDays(date - 1, 1);
  }
}
