/* What registers of facilities say about whether one exists and works. */
#pragma once

#include "io/table/columns/profile.h"

#include <echelon/places.h>

/* Whether the header asks a question, such as "Existing", to which the cell says yes or no. */
gboolean ech_read_ticked_status(const EchMatches *header, const char *cell, EchSiteStatus *status);
gboolean ech_read_status(const EchMatches *header, const char *cell, EchSiteStatus *status);

/* The share of the sample's filled cells that give a status. */
double ech_profile_measure_statuses(const EchProfile *profile, guint column);
/* By its header or by its values. */
gboolean ech_profile_holds_statuses(const EchProfile *profile, guint column);
