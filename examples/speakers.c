/* The survey's Example 1 through the C API: narrow the windows, then match. */

#include <alldiff/alldiff.h>
#include <inttypes.h>
#include <stdio.h>

enum { SPEAKERS = 6 };

int main(void) {
  const char* names[] = {"Sebastian", "Frédéric", "Jan-Georg", "Krzysztof", "Maarten", "Luca"};
  const alldiff_run windows[] = {{3, 6}, {3, 4}, {2, 5}, {2, 4}, {3, 4}, {1, 6}};
  int64_t slots[SPEAKERS];

  alldiff_filter* filter;
  alldiff_status status = alldiff_create(SPEAKERS, ALLDIFF_DOMAIN, &filter);
  for (size_t i = 0; i < SPEAKERS && status == ALLDIFF_OK; ++i) {
    status = alldiff_set_domain(filter, i, &windows[i], 1);
  }
  if (status == ALLDIFF_OK) status = alldiff_narrow(filter, NULL);
  if (status == ALLDIFF_OK) status = alldiff_solve(filter, slots);
  for (size_t i = 0; i < SPEAKERS && status == ALLDIFF_OK; ++i) {
    printf("%s %" PRId64 "\n", names[i], slots[i]);
  }
  if (status < 0) fprintf(stderr, "%s\n", alldiff_last_error(filter));
  alldiff_destroy(filter);
  return status != ALLDIFF_OK;
}
