/* Seeded random networks, and checks that tests of planners share. */
#ifndef TESTS_SUPPORT_NETWORKS_H
#define TESTS_SUPPORT_NETWORKS_H

#include "support/rig.h"

#include "beamplan/base/random.h"
#include "beamplan/model/rules.h"

/* Replaces the rig's scenario by an unplanned one with beams "0", "1"..., scattered near a lattice,
 * and with the antenna, link, rules and demand all drawn at random. */
void network_draw(Rig *rig, Random *random, int beams, int channels, int polarisations);

/* Adds to such a network, each by chance: budgets, a range of trims, a limit on blocks, rain,
 * priorities, demand in Mbit/s, an outage, and any objective. */
void network_draw_payload(Rig *rig, Random *random);

/* One of the words in "a|b|c". */
NumberText draw_word(Random *random, const char *choices);

const Model *model_of(Rig *rig);

/* Runs `verify`, requires no violation and the same figures as `summary`, and returns its JSON. */
const json_t *assert_valid(Rig *rig);

/* The channels of a beam as text, valid until the next command. */
const char *channels_of(Rig *rig, const char *beam);

#endif
