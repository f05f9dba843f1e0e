import { taskHandler } from '../../runtime/thread-pool';
import { storeTasks } from './tasks';

export default taskHandler(storeTasks);
