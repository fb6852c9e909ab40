/* The countries of the built-in towns, unpacked at their first use. Safe on any thread. */
#pragma once

#include "wording/towns.h"

typedef struct {
  const char *code, *name; /* ISO 3166's two letters; English */
  guint people;            /* 0 when not known */
  guint n_towns;
  const guint8 *towns; /* packed */
} EchCountry;

const EchCountry *ech_countries_get_all(guint *count);
/* In the user's language, where the system has it. */
const char *ech_country_get_title(const EchCountry *country);

typedef struct {
  const char *name;
  EchPoint at; /* longitude and latitude */
  guint people;
} EchCountryTown;

/* Of EchCountryTown, largest first, without the boroughs of large cities. */
GArray *ech_country_list_towns(const EchCountry *country);
