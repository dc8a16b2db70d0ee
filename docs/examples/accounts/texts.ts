// The pages' own texts. Labels stand beside their fields, and error messages come from a locale.

const en = {
  site: 'Accounts',
  about: 'This is an example app, with its data in memory. Sign up, and then edit your account.',
  reference: 'Try the API in its interactive reference',
  document: 'Read its OpenAPI document',
  download: 'Download all accounts',
  home: 'Home',
  account: 'Your account',
  signIn: 'Sign in',
  signOut: 'Sign out',
  signUp: 'Sign up',
  sorry: 'That did not work',
  welcome: (name: string) => `Welcome, ${name}`,
  facts: {
    email: 'E-mail',
    address: 'Address',
    born: 'Born',
    experience: 'Years of experience',
    interests: 'Interests',
    newsletter: 'Newsletter',
    photo: 'Photo',
  },
  yes: 'yes',
  no: 'no',
  notGiven: 'not given',
  create: 'Create account',
  edit: 'Edit your account',
  save: 'Save',
  saved: 'The account has been saved.',
  giveAgain: 'Please type your password again. If you chose a photo, choose it again too.',
  reload: 'Discard your changes and load the saved account',
  rows: 'Fill in the blank row to add one. Clear a whole row to remove it.',
};

const de: typeof en = {
  site: 'Konten',
  about:
    'Diese Beispiel-App hält ihre Daten im Arbeitsspeicher. Registrieren Sie sich, und bearbeiten Sie dann Ihr Konto.',
  reference: 'Die API in der interaktiven Referenz ausprobieren',
  document: 'Das OpenAPI-Dokument lesen',
  download: 'Alle Konten herunterladen',
  home: 'Start',
  account: 'Ihr Konto',
  signIn: 'Anmelden',
  signOut: 'Abmelden',
  signUp: 'Registrieren',
  sorry: 'Das hat nicht geklappt',
  welcome: (name) => `Willkommen, ${name}`,
  facts: {
    email: 'E-Mail',
    address: 'Adresse',
    born: 'Geboren am',
    experience: 'Berufsjahre',
    interests: 'Interessen',
    newsletter: 'Newsletter',
    photo: 'Foto',
  },
  yes: 'ja',
  no: 'nein',
  notGiven: 'keine Angabe',
  create: 'Konto anlegen',
  edit: 'Konto bearbeiten',
  save: 'Speichern',
  saved: 'Das Konto wurde gespeichert.',
  giveAgain:
    'Bitte geben Sie Ihr Passwort erneut ein. Falls Sie ein Foto gewählt hatten, wählen Sie es bitte noch einmal.',
  reload: 'Änderungen verwerfen und das gespeicherte Konto laden',
  rows: 'Füllen Sie die leere Zeile aus, um eine hinzuzufügen. Leeren Sie eine ganze Zeile, um sie zu entfernen.',
};

export function textsIn(language: string): typeof en {
  return language === 'de' ? de : en;
}
