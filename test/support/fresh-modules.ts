import { vi } from 'vitest';

// Test files share a process and its dependencies, and each gets its own copy of our modules.
vi.resetModules();
