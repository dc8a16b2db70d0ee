/** A copy of the services, with further members. */
export function joinedServices(services: unknown, members: object): object {
  const base = typeof services === 'object' && services !== null ? services : {};
  const copy = { ...base, ...members };
  Object.setPrototypeOf(copy, Reflect.getPrototypeOf(base));
  return copy;
}
