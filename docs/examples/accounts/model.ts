export const ADMIN = 'admin@example.com';

export const INTERESTS = ['baking', 'climbing', 'music', 'software'] as const;

export const PHONE_KINDS = ['mobile', 'home', 'work'] as const;

export class Address {
  constructor(
    readonly city: string,
    readonly street: string | null,
  ) {}

  toString(): string {
    return this.street ? `${this.street}, ${this.city}` : this.city;
  }
}

export class Profile {
  readonly name: string;
  readonly address: Address;

  constructor({ name, address }: { name: string; address: Address }) {
    this.name = name;
    this.address = address;
  }
}

export interface Team {
  id: number;
  name: string;
  seats: number;
}

export interface Account {
  id: number;
  team: number;
  name: string;
  email: string;
  address: string;
  born: string | null;
  experience: number | null;
  interests: (typeof INTERESTS)[number][];
  newsletter: boolean;
  photoBytes: number | null;
  phones: { kind: string; number: string }[];
  /** Counts its saves, so that an older page cannot undo a newer one. */
  version: number;
}

export class TeamFull extends Error {}
export class EmailTaken extends Error {}
export class Outdated extends Error {}
export class WrongPassword extends Error {}
