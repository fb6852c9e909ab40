/* The workforce problem with shifts, premiums or limits, as its solver sees it. */
#pragma once

#include <echelon/plan.h>

/* A slot is one shift of one day: day × n_shifts + shift. A cell is one grade's slot. */
#define ECH_MAX_SLOTS (ECH_DAYS * ECH_MAX_SHIFTS)

/* A contract on which somebody could be of use. */
typedef struct {
  guint contract; /* in the workforce */
  guint grade;    /* from 0 */
  guint days;
  double cost;
  double most;                   /* heads that can be hired and be of use */
  gboolean is_capped;            /* `most` is the number available */
  gboolean works[ECH_MAX_SLOTS]; /* the contract has the shift, and it has jobs for the grade */
  double premiums[ECH_MAX_SLOTS];
} EchOffer;

typedef struct {
  const EchProblem *problem;
  guint n_grades, n_shifts, n_slots, n_cells, n_offers;
  EchOffer *offers; /* best grade first */
  double *jobs;     /* by cell: grade × n_slots + slot */
  gboolean is_night[ECH_MAX_SHIFTS];
  guint max_nights;
  double cost_step; /* every roster costs a multiple of this; 0 when unknown */
} EchRostering;

EchRostering *ech_rostering_new(const EchProblem *problem);
void ech_rostering_free(EchRostering *rostering);
/* The offer of a contract, or -1. */
int ech_rostering_find_offer(const EchRostering *rostering, guint contract);
/* The least cost at or above the bound that a roster can have. */
double ech_rostering_round_bound(const EchRostering *rostering, double bound);
/* Whether a bound leaves no room for a roster that is cheaper than `cost`. */
gboolean ech_rostering_rules_out(const EchRostering *rostering, double bound, double cost);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchRostering, ech_rostering_free)
