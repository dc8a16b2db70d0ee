// The pages' own texts. Labels stand beside their fields, and error messages come from a locale.

const en = {
  signUp: 'Sign up',
  create: 'Create account',
  edit: 'Edit your account',
  save: 'Save',
  saved: 'The account has been saved.',
  fix: 'Please fix the marked fields.',
  rows: 'Fill in the blank row to add one. Clear a whole row to remove it.',
  // An English message reads on from a name, while that of a locale stands alone.
  error: (message: string) => `This ${message}.`,
  options: new Map<string, string>(),
};

const de: typeof en = {
  signUp: 'Registrieren',
  create: 'Konto anlegen',
  edit: 'Konto bearbeiten',
  save: 'Speichern',
  saved: 'Das Konto wurde gespeichert.',
  fix: 'Bitte korrigieren Sie die markierten Felder.',
  rows: 'Füllen Sie die leere Zeile aus, um eine hinzuzufügen. Leeren Sie eine ganze Zeile, um sie zu entfernen.',
  error: (message) => `${message}.`,
  options: new Map([
    ['baking', 'Backen'],
    ['climbing', 'Klettern'],
    ['music', 'Musik'],
    ['software', 'Software'],
    ['mobile', 'Mobil'],
    ['home', 'Privat'],
    ['work', 'Arbeit'],
  ]),
};

export function textsIn(language: string): typeof en {
  return language === 'de' ? de : en;
}
