import { Router } from 'express';
import { type Controls } from './controls.js';
/** The controls as JSON, for tests written in other languages. */
export declare function controlRoutes(controls: Controls): Router;
