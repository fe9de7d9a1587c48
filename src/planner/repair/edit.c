#include "edit.h"

#include "beamplan/base/memory.h"
#include "beamplan/network/demand.h"

#include <stdlib.h>

/* Ring n of a lattice lies between 0.87 n and n pitches away; this leaves room for a loose one. */
static const double ring_slack_pitches = 0.3;

typedef struct {
    Direction axis;
    double width_rad;
} BeamSite;

static BeamSite site_of(const Scenario *scenario, int beam)
{
    return (BeamSite){direction_to_place(&scenario->parameters.orbit, scenario->beams[beam].place),
                      to_rad(scenario_beam_width_deg(scenario, beam))};
}

/* True if `a` has a channel that `b` lacks. */
static bool exceeds(const BitWord *a, const BitWord *b, int words)
{
    BitWord extra = 0;
    for (int word = 0; word < words; word++) {
        extra |= a[word] & ~b[word];
    }
    return extra != 0;
}

static void compare_marks(Edit *edit, const Scenario *before, const Scenario *after, int beam)
{
    BeamEdit *own = &edit->beams[beam];
    const int words = after->words;
    const BitWord *old_bans = scenario_marks(before, own->earlier, MARK_BANNED);
    const BitWord *new_bans = scenario_marks(after, beam, MARK_BANNED);
    if (bits_equal(scenario_marks(before, own->earlier, MARK_HELD),
                   scenario_marks(after, beam, MARK_HELD), MARK_COUNT * words)) {
        return;
    }
    own->edited = true;
    own->released = edit->removal == REMOVAL_WANTED && !own->moved &&
                    bits_equal(old_bans, new_bans, words) &&
                    exceeds(scenario_marks(before, own->earlier, MARK_HELD),
                            scenario_marks(after, beam, MARK_HELD), words);
    edit->frees |= exceeds(old_bans, new_bans, words) ||
                   exceeds(scenario_marks(before, own->earlier, MARK_HELD),
                           scenario_marks(after, beam, MARK_HELD), words);
    edit->assigns |= exceeds(scenario_marks(after, beam, MARK_MANUAL),
                             scenario_marks(before, own->earlier, MARK_MANUAL), words);
}

static void compare_beams(Edit *edit, const Scenario *before, const Scenario *after, bool *vacated)
{
    const double old_rate_bps = demand_carrier_rate_bps(before);
    const double new_rate_bps = demand_carrier_rate_bps(after);
    const bool same_band = channel_count(&before->parameters) == channel_count(&after->parameters);
    for (int beam = 0, likely = 0; beam < after->beam_count; beam++) {
        BeamEdit *own = &edit->beams[beam];
        const int earlier = scenario_find_near(before, after->beams[beam].name, likely);
        *own = (BeamEdit){.earlier = earlier, .moved = true, .edited = true, .entitled = true};
        if (earlier < 0) {
            continue;
        }
        likely = earlier + 1;
        own->edited = !beam_equal(&before->beams[earlier], &after->beams[beam]);
        own->moved = vacated[earlier] =
            own->edited && !beam_radio_equal(&before->beams[earlier], &after->beams[beam]);
        own->returned = beam_is_off(&before->beams[earlier]) && !beam_is_off(&after->beams[beam]);
        own->entitled =
            own->edited || (edit->global && demand_carriers(after, beam, new_rate_bps) >
                                                demand_carriers(before, earlier, old_rate_bps));
        edit->frees |= own->edited && (beam_is_off(&after->beams[beam]) ||
                                       demand_carriers(after, beam, new_rate_bps) <
                                           scenario_carriers(before, earlier));
        if (same_band) {
            compare_marks(edit, before, after, beam);
        }
    }
}

static void measure_from(const Edit *edit, const BeamSite *sites, int count, BeamSite seed)
{
    for (int beam = 0; beam < count; beam++) {
        if (edit->beams[beam].rings == 0) {
            continue;
        }
        const BeamSite site = sites[beam];
        const double chord =
            sqrt(square(site.axis.u - seed.axis.u) + square(site.axis.v - seed.axis.v) +
                 square(site.axis.w - seed.axis.w));
        const double pitches = chord / (SQRT_3 * (site.width_rad + seed.width_rad) / 4);
        edit->beams[beam].rings =
            pitches < edit->beams[beam].rings ? pitches : edit->beams[beam].rings;
    }
}

/* An edit is felt where a beam now is, and where one was. */
static void measure_rings(Edit *edit, const Scenario *before, const Scenario *after,
                          const bool *vacated, BeamSite *sites)
{
    for (int beam = 0; beam < after->beam_count; beam++) {
        sites[beam] = site_of(after, beam);
        edit->beams[beam].rings = edit->beams[beam].edited ? 0 : INFINITY;
    }
    for (int beam = 0; beam < after->beam_count; beam++) {
        if (edit->beams[beam].edited) {
            measure_from(edit, sites, after->beam_count, sites[beam]);
            edit->sites++;
            edit->moved += edit->beams[beam].moved;
        }
    }
    int vacancies = 0;
    for (int beam = 0; beam < before->beam_count; beam++) {
        if (vacated[beam]) {
            vacancies++;
            measure_from(edit, sites, after->beam_count, site_of(before, beam));
            edit->frees = true;
        }
    }
    edit->sites = int_max(edit->sites, vacancies);
    const int reach = after->parameters.plan.reach;
    for (int beam = 0; beam < after->beam_count; beam++) {
        BeamEdit *own = &edit->beams[beam];
        own->reached = own->edited || (reach > 0 && own->rings <= reach + ring_slack_pitches);
    }
}

bool edit_find(Edit *edit, const Scenario *before, const Scenario *after, Removal removal,
               Error *error)
{
    *edit = (Edit){
        .before = before,
        .after = after,
        .removal = removal,
        .beams = NEW_ARRAY(BeamEdit, after->beam_count),
        .global = parameters_effect(&before->parameters, &after->parameters) != AFFECTS_NOTHING ||
                  !shared_equal(before->pattern, after->pattern) ||
                  !shared_equal(before->modcods, after->modcods) ||
                  !climate_equal(&before->climate, &after->climate),
    };
    bool *vacated = NEW_ARRAY(bool, before->beam_count);
    BeamSite *sites = NEW_ARRAY(BeamSite, after->beam_count);
    const bool ok = edit->beams && vacated && sites;
    if (ok) {
        for (int beam = 0; beam < before->beam_count; beam++) {
            vacated[beam] = true; /* until it is found again */
        }
        compare_beams(edit, before, after, vacated);
        measure_rings(edit, before, after, vacated, sites);
    }
    free(vacated);
    free(sites);
    return ok || FAIL_MEMORY(error);
}

void edit_free(Edit *edit)
{
    free(edit->beams);
    *edit = (Edit){0};
}
