// What any backend of this kind must load before it has code of its own.
import express from 'express';
import 'undici';
import 'zod';

const server = express().listen(0, '127.0.0.1', () =>
  console.error(`Listening on http://127.0.0.1:${server.address().port}`),
);
