// Apart from the settings, so that the package's public types need none of the client's.

/** Where the cluster is and how to log in. */
export interface AccessOptions {
  /** One URL, or several with commas between them. Each may hold a token, or a user and a password. */
  nats?: string;
  natsToken?: string;
  natsUser?: string;
  natsPassword?: string;
  /** The path of a NATS credentials file. */
  natsCreds?: string;
  /** The path of the PEM certificate that the server's must be signed by. */
  tlsCa?: string;
  /** The paths of this client's PEM certificate and key. */
  tlsCert?: string;
  tlsKey?: string;
}
