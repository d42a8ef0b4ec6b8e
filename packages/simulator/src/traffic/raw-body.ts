import express, { type ErrorRequestHandler, type RequestHandler } from 'express';

/** Stands for a body that is compressed or too long. Each API refuses one in its own way. */
export const UNREADABLE = Symbol('unreadable body');

const markUnreadable: ErrorRequestHandler = (_error, request, _response, next) => {
  request.body = UNREADABLE;
  next();
};

/** Sets `request.body` to the bytes or to `UNREADABLE`, unless the host application has read it. */
export function rawBody(limit: number | string): [RequestHandler, ErrorRequestHandler] {
  return [express.raw({ type: () => true, limit, inflate: false }), markUnreadable];
}
