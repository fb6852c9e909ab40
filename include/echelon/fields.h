/* The fields of planners' tables. Later releases add fields at the end. */
#pragma once

#include <echelon/workforce.h>

G_BEGIN_DECLS

/* What a column can stand for. */
typedef enum {
  ECH_FIELD_ID,
  ECH_FIELD_NAME,
  ECH_FIELD_X,        /* longitude or easting */
  ECH_FIELD_Y,        /* latitude or northing */
  ECH_FIELD_POSITION, /* both in one cell, or a geometry */
  ECH_FIELD_WEIGHT,
  ECH_FIELD_ZONE,
  ECH_FIELD_LEVEL,
  ECH_FIELD_STATUS,
  ECH_FIELD_FIXED_COST,
  ECH_FIELD_GRADE,
  ECH_FIELD_MONDAY, /* the other days follow */
  ECH_FIELD_PATTERN = ECH_FIELD_MONDAY + ECH_DAYS,
  ECH_FIELD_DAYS,
  ECH_FIELD_HOURS,
  ECH_FIELD_COST,
  ECH_FIELD_MAX_UNITS,
  ECH_FIELD_SHIFT,      /* of a row of jobs */
  ECH_FIELD_DAY,        /* of a row of jobs, where the days run down the side */
  ECH_FIELD_JOBS,       /* how many, in such a row */
  ECH_FIELD_LEAST_CREW, /* in staffing rates */
  ECH_FIELD_SHIFTS,     /* those that a contract keeps to */
  ECH_FIELD_AVAILABLE,
  ECH_FIELD_CAPACITY, /* of a site, in place of its level's */
  ECH_N_FIELDS,
} EchField;

/* The field's name in options and JSON, such as "weight". */
const char *ech_field_get_key(EchField field);

G_END_DECLS
