/* Turns the cells of a site's level and status columns into their meaning. */
#pragma once

#include "io/table/reading.h"

typedef struct EchSiteValues EchSiteValues;

EchSiteValues *ech_site_values_new(EchReading *reading);
void ech_site_values_free(EchSiteValues *values);

/* Sets the place's level and status, or rejects the row. */
gboolean ech_site_values_read(EchSiteValues *values, const EchRow *row, EchPlace *place);
/* Notes the columns whose values went unused. */
void ech_site_values_finish(EchSiteValues *values);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchSiteValues, ech_site_values_free)
