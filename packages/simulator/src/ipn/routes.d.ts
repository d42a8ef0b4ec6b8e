import { Router } from 'express';
import type { Faults } from '../gateway/faults.js';
import type { Outbox } from './outbox.js';
export declare const VERIFY_PATH = "/cgi-bin/webscr";
export declare function verificationRoutes(outbox: Outbox, faults: Faults): Router;
