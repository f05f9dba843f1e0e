import { taskHandler } from '../../runtime/thread-pool';
import { tasks } from './tasks';

export default taskHandler(tasks);
