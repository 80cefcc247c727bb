import { browserRuntime, Client } from '../core';

/** The page's one way to the core. */
export const client = new Client(browserRuntime);
