import type { JournalContext } from '../journal/context.js';
import type { Repository } from '../journal/repository.js';
import type { Agreement } from './agreements/agreement.js';
import type { Profile } from './profiles/profile.js';

export interface BillingContext extends JournalContext {
  agreements: Repository<Agreement>;
  profiles: Repository<Profile>;
}
