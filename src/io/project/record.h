/* Records of named values, of which a project file is made. Reading one takes untrusted data: a
 * fault is kept in the file's state, and the reader goes on with harmless values. */
#pragma once

#include <echelon/base.h>

#define ECH_RECORD_TYPE "a{sv}"
#define ECH_RECORD_INIT G_VARIANT_BUILDER_INIT((const GVariantType *)ECH_RECORD_TYPE)
#define ECH_LIST_INIT G_VARIANT_BUILDER_INIT((const GVariantType *)"a" ECH_RECORD_TYPE)
/* In place of an index. */
#define ECH_NO_PART (-1)

/* The rest is as for g_variant_new(). */
void ech_record_put(GVariantBuilder *record, const char *key, const char *format, ...);
/* Leaves out ECH_NO_PART. */
void ech_record_put_index(GVariantBuilder *record, const char *key, int index);
/* `type` is such as "ad". Takes the data. */
void ech_record_put_array(GVariantBuilder *record, const char *key, const char *type, gpointer data,
                          gsize size);
void ech_record_put_numbers(GVariantBuilder *record, const char *key, const double *values,
                            gsize count);

typedef struct {
  const char *reason; /* translated: what a fault in the part now being read means */
  GError *error;
} EchRecordState;

typedef struct {
  EchRecordState *state;
  GHashTable *unread; /* key to value */
  GPtrArray *held;    /* what has been lent */
} EchRecord;

/* `value` may be NULL, for an empty record. */
EchRecord ech_record_open(EchRecordState *state, GVariant *value);
/* A value that nothing has read is from a later release. To drop it would change the project
 * unseen, so that is a fault too. */
void ech_record_close(EchRecord *record);
/* Makes a fault unless the condition holds. Returns whether there has been none so far. */
gboolean ech_record_expect(EchRecord *record, gboolean condition);

/* These lend until the record closes. An absent value reads as NULL, empty or the fallback. */
GVariant *ech_record_get(EchRecord *record, const char *key, const char *type);
EchRecord ech_record_get_record(EchRecord *record, const char *key);
/* The GVariants of a list of records. */
const GPtrArray *ech_record_get_list(EchRecord *record, const char *key);
const char *ech_record_get_text(EchRecord *record, const char *key);
double ech_record_get_number(EchRecord *record, const char *key, double fallback);
guint64 ech_record_get_whole(EchRecord *record, const char *key, guint64 most, guint64 fallback);
gboolean ech_record_get_flag(EchRecord *record, const char *key);
/* Below `count`, or ECH_NO_PART. */
int ech_record_get_index(EchRecord *record, const char *key, guint count);
gconstpointer ech_record_get_array(EchRecord *record, const char *key, const char *type,
                                   gsize element_size, gsize *count);
/* Exactly `count` finite numbers, none negative. */
void ech_record_get_amounts(EchRecord *record, const char *key, double *amounts, gsize count);

static inline gboolean ech_is_amount(double value) { return value >= 0 && value <= G_MAXDOUBLE; }
/* Sets the error for a damaged file. Returns NULL. */
gpointer ech_project_damaged(GError **error, const char *reason);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(EchRecord, ech_record_close)
