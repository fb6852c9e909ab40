/* Zone floors where capacities decide who is covered. */
#pragma once

#include "model/flows/terms.h"

/* By zone: how many of those within reach may go unserved. Negative where too few are in reach. */
double *ech_floors_dup_spare(const EchTerms *terms, const EchZones *zones);
gboolean ech_floors_are_kept(const EchTerms *terms, const EchZones *zones, const double *spare,
                             const double *unserved);

/* With two services the floors are no network, so a linear program finds the most that can be
 * served while they hold. Returns that by point, or NULL when they cannot hold. */
double *ech_floors_share_out(const EchTerms *terms, const EchZones *zones, const double *spare);
