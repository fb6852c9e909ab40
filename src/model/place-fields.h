/* The one table of what a place holds. It drives the readers, the project file, the tables, the
 * popover and the exports. */
#pragma once

#include <echelon/problem.h>

/* Sums of weights and costs must stay finite. */
#define ECH_MAX_AMOUNT 1e18
#define ECH_N_SITE_STATUSES (ECH_SITE_KEPT + 1)

#define ECH_FOR_DEMAND (1U << ECH_ROLE_DEMAND)
#define ECH_FOR_SITES (1U << ECH_ROLE_SITES)

/* In place of an offset, for an amount that EchPlace has no room for. */
#define ECH_STORED_APART (-1)
#define ECH_FAULTY_AMOUNT (-1.0)

typedef enum {
  ECH_VALUE_TEXT,
  ECH_VALUE_AMOUNT,
  ECH_VALUE_COORDINATE,
  ECH_VALUE_CHOICE, /* a level or a status */
} EchValueType;

typedef struct {
  EchField field;
  const char *key;   /* in options, project files and exports */
  const char *title; /* untranslated */
  EchValueType type;
  guint roles;
  int offset; /* in EchPlace */
  double min, max;
  gboolean whole;
  double standard;                                /* where none is given; may be NAN */
  gboolean (*applies)(const EchProblem *problem); /* NULL for always */
  gboolean
      keeps_faults; /* a bad cell is kept as ECH_FAULTY_AMOUNT, and refused only once it counts */
} EchPlaceField;

/* In the order in which forms and tables show them. */
const EchPlaceField *ech_place_fields(guint *count);
/* NULL for a field that places do not hold. */
const EchPlaceField *ech_place_field_get(EchField field);

gboolean ech_place_field_applies(const EchPlaceField *field, const EchProblem *problem,
                                 EchRole role);
/* Ids cannot be typed: plans and cost tables find their places by them. */
static inline gboolean ech_place_field_is_typed(const EchPlaceField *field) {
  return field->field != ECH_FIELD_ID && field->type != ECH_VALUE_CHOICE;
}
/* Why the field cannot hold a number, translated; NULL when it can. */
char *ech_place_field_dup_fault(const EchPlaceField *field, EchSpace space, double value);

const char *ech_place_get_text(const EchPlace *place, const EchPlaceField *field);
void ech_place_set_text(EchPlace *place, const EchPlaceField *field, const char *text);
/* For a field that is not stored apart. */
double ech_place_get_number(const EchPlace *place, const EchPlaceField *field);
void ech_place_set_number(EchPlace *place, const EchPlaceField *field, double value);

/* Such as "candidate", for options and data files. */
const char *ech_site_status_get_id(EchSiteStatus status);
const char *ech_site_status_get_title(EchSiteStatus status);
static inline gboolean ech_site_exists(EchSiteStatus status) {
  return status == ECH_SITE_EXISTING || status == ECH_SITE_KEPT;
}
