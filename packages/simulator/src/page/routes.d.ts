import { Router } from 'express';
import type { Checkouts } from '../checkouts.js';
export declare function pageRoutes(checkouts: Checkouts, extraHeaders: () => Record<string, string>): Router;
