/* A project from an OpenStreetMap extract or a country's towns, with no table of the user's. */
#pragma once

#include <echelon/import.h>

typedef enum { ECH_PEOPLE_SETTLEMENTS, ECH_PEOPLE_HOMES, ECH_PEOPLE_NONE } EchPeopleSource;

typedef enum {
  ECH_EXISTING_HEALTH,
  ECH_EXISTING_HOSPITALS,
  ECH_EXISTING_CLINICS,
  ECH_EXISTING_FIRE_STATIONS,
  ECH_EXISTING_NONE,
} EchExistingKind;

typedef struct {
  const char *path;
  EchPeopleSource people;
  double total; /* for the homes */
  EchExistingKind existing;
  gboolean uses_roads, miles;
} EchStartRequest;

typedef struct {
  EchProblem *problem;       /* its road costs, if any, are still to be found */
  EchImport *demand, *sites; /* either may be NULL */
  GPtrArray *remarks;
  gboolean has_purpose; /* that the facilities imply */
} EchStart;

/* Adds what is asked for to a copy of the problem. */
EchStart *ech_start_read(const EchStartRequest *request, const EchProblem *problem,
                         const EchMonitor *monitor, GError **error);
void ech_start_free(EchStart *start);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchStart, ech_start_free)
