/** How often each choice has led to a success, over all the runs of a check. */
export class Experience {
  private readonly tallies = new Map<string, { tries: number; wins: number }>();

  /** `guess` is the rate while nothing is known, and counts as one try. */
  rate(choice: string, guess = 0.5): number {
    const { tries = 0, wins = 0 } = this.tallies.get(choice) ?? {};
    return (wins + guess) / (tries + 1);
  }

  wins(choice: string): number {
    return this.tallies.get(choice)?.wins ?? 0;
  }

  record(choice: string, hasWon: boolean): void {
    const { tries = 0, wins = 0 } = this.tallies.get(choice) ?? {};
    this.tallies.set(choice, { tries: tries + 1, wins: wins + Number(hasWon) });
  }
}
