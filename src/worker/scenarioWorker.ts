import { SCENARIO_TASKS } from "./scenarioTasks";
import { serve } from "./serve";

serve(SCENARIO_TASKS);
