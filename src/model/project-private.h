/* What the project file needs beyond the public header. */
#pragma once

#include <echelon/project.h>

/* Sets the plans just as they were saved, without costing them again. */
void ech_project_restore_plans(EchProject *project, const EchPlan *plan, const EchPlan *solved,
                               gboolean stale);
