export enum Condition {
  New,
  Worn,
  /** @xmlEnum needs-repair */
  NeedsRepair,
}

export type Format = 'hardcover' | 'paperback';

/** Anything that can be lent. */
export abstract class Holding {
  /** @xmlAttribute */
  condition = Condition.New;

  constructor(
    /** @xmlAttribute */
    readonly id: string,
    public title: string,
  ) {}

  abstract loanDays(): number;
}

export class Book extends Holding {
  /** @xmlElement author */
  authors: string[] = [];
  format?: Format;
  cover?: Uint8Array;

  loanDays(): number {
    return 28;
  }
}

export class Film extends Holding {
  /** @xmlElement originalTitle */
  declare title: string;

  /** @xmlDataType int */
  minutes = 0;

  loanDays(): number {
    return 7;
  }
}

export interface Notice {
  /** @xmlAttribute xml:lang */
  language: string;
  /** @xmlText */
  text: string;
}

/**
 * @xmlRoot library
 * @xmlNamespace urn:example:library
 */
export class Library {
  /** @xmlAttribute */
  name = '';
  closedAt: Date | null = null;
  visits = 0n;

  /**
   * @xmlArray holdings
   * @xmlArrayItem holding
   */
  items: Holding[] = [];

  /** When each holding that is out is due, by its id. */
  loans = new Map<string, Date>();
  notice?: Notice;

  /** @xmlIgnore */
  onLoan: (holding: Holding) => void = () => {};

  lend(holding: Holding, on: Date): void {
    this.loans.set(holding.id, new Date(on.getTime() + holding.loanDays() * 86_400_000));
    this.onLoan(holding);
  }
}
