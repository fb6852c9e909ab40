/* Capacities, loads and those who are turned away, in words. */
#pragma once

#include "model/result.h"

/* "The most that one site serves: Clinics 50,000, Hospitals 220,000.", and what else holds. */
char *ech_describe_capacities(const EchProblem *problem);
/* Why capacities that the problem holds do not count; NULL when there is nothing to say. */
const char *ech_explain_unused_capacities(const EchProblem *problem);

/* "48,000 of 50,000". */
char *ech_describe_load(const EchProblem *problem, EchLoad load);
/* The same for each of a facility's services. */
char *ech_describe_loads(const EchResult *result, guint facility);
/* "96 %", "Full", or a dash for a facility without a capacity. */
char *ech_format_fullness(const EchFacilityResult *facility);

/* "Within reach, but turned away", or its like where everybody must be served. */
const char *ech_turned_away_title(const EchProblem *problem);
/* As ech_service_status_get_title(), and also for a point that is wholly or partly turned away. */
const char *ech_point_get_verdict(const EchResult *result, guint point);
