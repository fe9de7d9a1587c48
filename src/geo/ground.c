/* The SINR at places anywhere on the ground, for a heat map. */
#include "beamplan/geo/coverage.h"

#include "beamplan/base/memory.h"
#include "beamplan/geo/serving.h"
#include "beamplan/model/spot.h"

#include <stdlib.h>

typedef struct {
    const Model *model;
    const Place *places;
    double *sinr_db;
    int *firsts;  /* [beam]: the first place that it serves, or -1 */
    int *nexts;   /* [place]: the next that the same beam serves, or -1 */
    Spots *spots; /* [worker] */
} Ground;

static bool list_places(const Ground *ground, int count, Error *error)
{
    Serving serving;
    const bool ok = serving_init(&serving, &ground->model->scenario, error);
    for (int beam = 0; beam < ground->model->scenario.beam_count; beam++) {
        ground->firsts[beam] = -1;
    }
    for (int place = 0; ok && place < count; place++) {
        const int beam = serving_find(&serving, ground->places[place]);
        if (beam >= 0) {
            ground->nexts[place] = ground->firsts[beam];
            ground->firsts[beam] = place;
        }
    }
    serving_free(&serving);
    return ok;
}

static void measure_cell(void *context, int beam, int worker)
{
    const Ground *ground = context;
    const Orbit *orbit = &ground->model->scenario.parameters.orbit;
    for (int place = ground->firsts[beam]; place >= 0;) {
        int batch[SPOT_BATCH];
        Direction towards[SPOT_BATCH];
        double sinr_db[SPOT_BATCH];
        int count = 0;
        for (; place >= 0 && count < SPOT_BATCH; place = ground->nexts[place], count++) {
            batch[count] = place;
            towards[count] = direction_to_place(orbit, ground->places[place]);
        }
        spots_place(&ground->spots[worker], beam, towards, count);
        spots_lowest_sinr(&ground->spots[worker], sinr_db);
        for (int i = 0; i < count; i++) {
            ground->sinr_db[batch[i]] = sinr_db[i];
        }
    }
}

bool ground_sinr(const Model *model, const Place *places, int count, double *sinr_db,
                 const Job *job, Error *error)
{
    const int beams = model->scenario.beam_count;
    const int workers = job_threads(job);
    Ground ground = {.model = model,
                     .places = places,
                     .sinr_db = sinr_db,
                     .firsts = NEW_ARRAY(int, beams),
                     .nexts = NEW_ARRAY(int, count),
                     .spots = NEW_ARRAY(Spots, workers)};
    for (int place = 0; place < count; place++) {
        sinr_db[place] = NAN;
    }
    bool ok = ground.firsts && ground.nexts && ground.spots ? list_places(&ground, count, error)
                                                            : FAIL_MEMORY(error);
    for (int worker = 0; ok && worker < workers; worker++) {
        ok = spots_init(&ground.spots[worker], model, error);
    }
    ok = ok && job_for_each(job, "heat map", beams, measure_cell, &ground, error);
    for (int worker = 0; ground.spots && worker < workers; worker++) {
        spots_free(&ground.spots[worker]);
    }
    free(ground.spots);
    free(ground.firsts);
    free(ground.nexts);
    return ok;
}
