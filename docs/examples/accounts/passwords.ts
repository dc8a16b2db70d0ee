import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';

function keyFor(password: string, salt: string): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    scrypt(password, salt, 32, (error, key) => {
      if (error) reject(error);
      else resolve(key);
    });
  });
}

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16).toString('hex');
  const key = await keyFor(password, salt);
  return `${salt}:${key.toString('hex')}`;
}

export async function matchesHash(password: string, hash: string): Promise<boolean> {
  const [salt = '', key = ''] = hash.split(':');
  const [given, stored] = [await keyFor(password, salt), Buffer.from(key, 'hex')];
  return given.length === stored.length && timingSafeEqual(given, stored);
}
