import { FileFault } from '../problems';

const SCHEME = /^(?:(postgres(?:ql)?)|(?:neo4j|bolt)(?:\+ss?c?)?):\/\//;

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    // A percent sign that starts no escape stands for itself.
    return text;
  }
}

/**
 * Holds a database URL from an environment variable. Any message that may quote it must pass through
 * `withoutSecrets`.
 */
export class DatabaseUrl {
  readonly kind: 'PostgreSQL' | 'Neo4j';
  readonly text: string;
  readonly login?: { user: string; password: string };
  private readonly secrets: string[];

  constructor(
    readonly variable: string,
    given = process.env[variable],
  ) {
    const text = (this.text = given?.trim() ?? '');
    if (text === '')
      throw new FileFault(`Set the environment variable ${variable} to the URL of the database.`);
    const scheme = SCHEME.exec(text);
    if (!scheme)
      throw new FileFault(`${variable} must hold a URL that starts with postgres://, neo4j:// or bolt://.`);
    this.kind = scheme[1] ? 'PostgreSQL' : 'Neo4j';
    const login = text.slice(scheme[0].length, Math.max(0, text.lastIndexOf('@')));
    // An unescaped "/", "?" or "#" in a password makes a driver take part of the password for the host or the database,
    // and the driver's error message would then reveal that part.
    if (/[/?#]/.test(login)) {
      throw new FileFault(
        `The URL in ${variable} has "/", "?" or "#" before an "@". In a name or password, write these four as %2F, %3F, %23 and %40.`,
      );
    }
    const [, user = '', password = ''] = /^([^:]*):?(.*)$/s.exec(login) ?? [];
    if (login !== '') this.login = { user: decoded(user), password: decoded(password) };
    const asParameters = [...text.matchAll(/password=([^&]*)/g)].map(([, value]) => value);
    const secrets = [password, ...asParameters, process.env.PGPASSWORD ?? ''];
    this.secrets = [...secrets, ...secrets.map(decoded)].filter(Boolean);
  }

  withoutSecrets(message: string): string {
    return this.secrets.reduce((rest, secret) => rest.replaceAll(secret, '***'), message);
  }
}
