/* A place as people type or paste it, over any number of words: 55.03, 82.92 or 55° 02' N 82.9 E.
 */
#ifndef BEAMPLAN_SHELL_PLACE_WORDS_H
#define BEAMPLAN_SHELL_PLACE_WORDS_H

#include "beamplan/base/quantity.h"

/* Finds a latitude and a longitude at the start of `words`, and writes each as one word. Returns
 * how many words they take; or 0 if they are no place. */
int place_words_join(const char *const *words, int count, NumberText *lat, NumberText *lon);

#endif
