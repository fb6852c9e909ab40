/* GLib abandons its first table of quarks, on purpose, when it outgrows it. That table is made
 * before main() and its stack names nothing to suppress, so the leak checker's hook keeps a pointer
 * to it. Only a sanitizer calls the hook. */
#include <stddef.h>

#define QUARK_TABLE_SIZE (2048 * sizeof(char *))

void __sanitizer_malloc_hook(const volatile void *block, size_t size);

void __sanitizer_malloc_hook(const volatile void *block, size_t size) {
  static const volatile void *volatile first_quark_table;
  if (size == QUARK_TABLE_SIZE && !first_quark_table)
    first_quark_table = block;
}
