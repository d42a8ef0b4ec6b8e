import { Router } from 'express';
import type { Credentials } from '../credentials.js';
import type { Gateway } from './gateway.js';
export declare function gatewayRoutes(gateway: Gateway, credentials: Credentials): Router;
