/* The integral runs over latitude, the satellites' offset, the antenna's elevation and its azimuth.
 * Latitude and offset lie on a golden-ratio lattice. The azimuth moves in steps that shrink near a
 * satellite, and a step is halved wherever some verdict changes within it. By symmetry, northern
 * stations that face east stand for all. */
#include "beamplan/study/survey.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "beamplan/radio/station_pattern.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    POINTS_A_TASK = 24,
    TASKS_A_BAND = 3, /* times the square of `refine` */
    HALVINGS = 4,
    GAIN_STEPS = 8192,
};

/* A step in azimuth, as a share of the angle to the nearest thing that changes a verdict. */
static const double stride = 0.3;

/* From the ITU's frequency circular 2654, as the paper groups them. */
static const struct {
    double elevation_deg;
    double percent;
} antennas[] = {{-2, 0.6}, {0, 96.1}, {2, 1.7}, {3, 0.7}, {5, 0.4}, {8, 0.3}, {12, 0.2}};

typedef struct {
    float by_gain[MAX_SURVEY_GAINS];
} Gains;

typedef struct {
    const Sharing *sharing;
    const Survey *survey;
    int task_count;
    float noises_w_mhz[MAX_SURVEY_NOISES];
    double avoid_sine;
    double least_reach_rad;
    Gains gains[GAIN_STEPS + 2]; /* against the root of the chord, so finest in the main lobe */
    Census tallies[];            /* one a task, so that the sum is the same on any thread count */
} SurveyWork;

/* One station's antenna, turning. */
typedef struct {
    const SurveyWork *work;
    const Constellation *constellation;
    Sky sky;
    double sin_elevation;
    double cos_elevation;
    double weight;
    Census *census;
} AzimuthScan;

enum { NEAR_ARC = 1U << (MAX_SURVEY_NOISES * MAX_SURVEY_GAINS) };

typedef struct {
    double azimuth_rad;
    double reach_rad;
    unsigned verdicts; /* NEAR_ARC, and a bit for each noise and gain that is harmed */
} Probe;

static unsigned verdict_bit(int noise, int gain)
{
    return 1U << (noise * MAX_SURVEY_GAINS + gain);
}

static double chord_of(double cosine)
{
    return sqrt(cosine < 1 ? 2 - 2 * cosine : 0);
}

static unsigned harm_verdicts(const AzimuthScan *sweep, const NearSatellites *nearest)
{
    const SurveyWork *work = sweep->work;
    float sums[MAX_CRITERIA][MAX_SURVEY_GAINS] = {0};
    for (int rank = 0; rank < nearest->count; rank++) {
        const float position = GAIN_STEPS * sqrtf((float)chord_of(nearest->cosines[rank]) / 2);
        const Gains *below = &work->gains[(int)position];
        const float part = position - (float)(int)position;
        const Exposure *exposure = &sweep->constellation->exposures[nearest->satellites[rank]];
        for (int i = 0; i < MAX_CRITERIA; i++) {
            for (int gain = 0; gain < MAX_SURVEY_GAINS; gain++) {
                sums[i][gain] += exposure->by_criterion[i] * ((1 - part) * below[0].by_gain[gain] +
                                                              part * below[1].by_gain[gain]);
            }
        }
    }
    unsigned verdicts = 0;
    for (int gain = 0; gain < work->survey->gain_count; gain++) {
        const float worst = sums[0][gain] > sums[1][gain] ? sums[0][gain] : sums[1][gain];
        for (int noise = 0; noise < work->survey->noise_count; noise++) {
            verdicts |= worst > work->noises_w_mhz[noise] ? verdict_bit(noise, gain) : 0;
        }
    }
    return verdicts;
}

static Probe probe_at(const AzimuthScan *sweep, double azimuth_rad)
{
    const SurveyWork *work = sweep->work;
    const SkyVector axis = {sweep->cos_elevation * sin(azimuth_rad),
                            sweep->cos_elevation * cos(azimuth_rad), sweep->sin_elevation};
    const NearSatellites nearest = constellation_nearest(sweep->constellation, axis);
    Probe probe = {.azimuth_rad = azimuth_rad,
                   .reach_rad = nearest.count > 0 ? chord_of(nearest.cosines[0]) : 1,
                   .verdicts = harm_verdicts(sweep, &nearest)};
    if (work->avoid_sine > 0) {
        const double sine = fabs(sky_sine_from_arc(sweep->sky, axis));
        probe.verdicts |= sine < work->avoid_sine ? NEAR_ARC : 0;
        probe.reach_rad = fmin(probe.reach_rad, 2 * fmax(sine, work->avoid_sine));
    }
    return probe;
}

static void count_stretch(const AzimuthScan *sweep, unsigned verdicts, double length_rad)
{
    const double amount = sweep->weight * length_rad;
    const int sets = verdicts & NEAR_ARC ? 1 : STATION_SETS;
    for (int set = 0; set < sets; set++) {
        sweep->census->stations[set] += amount;
        for (int noise = 0; noise < MAX_SURVEY_NOISES; noise++) {
            for (int gain = 0; gain < MAX_SURVEY_GAINS; gain++) {
                sweep->census->harmed[set][noise][gain] +=
                    verdicts & verdict_bit(noise, gain) ? amount : 0;
            }
        }
    }
}

/* Counts the stretch from `*since_rad` at each change of verdict between two probes. */
static void find_changes(const AzimuthScan *sweep, Probe from, Probe to, int halvings,
                         double *since_rad)
{
    if (from.verdicts == to.verdicts) {
        return;
    }
    const double middle_rad = (from.azimuth_rad + to.azimuth_rad) / 2;
    if (halvings == 0) {
        count_stretch(sweep, from.verdicts, middle_rad - *since_rad);
        *since_rad = middle_rad;
        return;
    }
    const Probe middle = probe_at(sweep, middle_rad);
    find_changes(sweep, from, middle, halvings - 1, since_rad);
    find_changes(sweep, middle, to, halvings - 1, since_rad);
}

static void sweep_azimuths(const AzimuthScan *sweep)
{
    const SurveyWork *work = sweep->work;
    double since_rad = 0;
    Probe from = probe_at(sweep, 0);
    while (from.azimuth_rad < M_PI) {
        const double step_rad =
            stride / work->survey->refine * fmax(from.reach_rad, work->least_reach_rad);
        const Probe to = probe_at(sweep, fmin(from.azimuth_rad + step_rad, M_PI));
        find_changes(sweep, from, to, HALVINGS, &since_rad);
        from = to;
    }
    count_stretch(sweep, from.verdicts, M_PI - since_rad);
}

static void survey_latitudes(void *context, int task, int worker)
{
    (void)worker;
    const double golden_ratio = 0.6180339887498949;
    SurveyWork *work = context;
    Constellation constellation;
    Census census = {0};
    for (int point = task * POINTS_A_TASK; point < (task + 1) * POINTS_A_TASK; point++) {
        const double lat_deg =
            SURVEY_MAX_LAT_DEG * (point + 0.5) / work->task_count / POINTS_A_TASK;
        constellation_place(&constellation, work->sharing, lat_deg,
                            fmod((point + 0.5) * golden_ratio, 1));
        for (int i = 0; i < COUNT_OF(antennas); i++) {
            const double elevation_deg = antennas[i].elevation_deg;
            constellation_aim(&constellation, work->sharing, lat_deg, elevation_deg);
            sweep_azimuths(&(AzimuthScan){.work = work,
                                          .constellation = &constellation,
                                          .sky = sky_at(lat_deg),
                                          .sin_elevation = sin(to_rad(elevation_deg)),
                                          .cos_elevation = cos(to_rad(elevation_deg)),
                                          .weight = antennas[i].percent,
                                          .census = &census});
        }
    }
    work->tallies[task] = census;
}

static bool tabulate_gains(SurveyWork *work, Error *error)
{
    work->least_reach_rad = 1;
    for (int gain = 0; gain < work->survey->gain_count; gain++) {
        StationPattern pattern;
        if (!station_pattern_of_gain(&pattern, STATION_F1245, work->survey->gains_dbi[gain],
                                     error)) {
            return false;
        }
        work->least_reach_rad =
            fmin(work->least_reach_rad, to_rad(station_width_deg(&pattern)) / 4);
        for (int step = 0; step <= GAIN_STEPS; step++) {
            const double angle_deg = 2 * to_deg(asin(square((double)step / GAIN_STEPS)));
            work->gains[step].by_gain[gain] = (float)from_db(station_gain_dbi(&pattern, angle_deg));
        }
    }
    return true;
}

void census_add(Census *sum, const Census *part)
{
    for (int set = 0; set < STATION_SETS; set++) {
        sum->stations[set] += part->stations[set];
        for (int noise = 0; noise < MAX_SURVEY_NOISES; noise++) {
            for (int gain = 0; gain < MAX_SURVEY_GAINS; gain++) {
                sum->harmed[set][noise][gain] += part->harmed[set][noise][gain];
            }
        }
    }
}

bool survey_run(const Sharing *sharing, const Survey *survey, const Job *job, SurveyResult *result,
                Error *error)
{
    const int band_tasks = TASKS_A_BAND * survey->refine * survey->refine;
    const int task_count = SURVEY_BANDS * band_tasks;
    SurveyWork *work = array_new(1, sizeof *work + (size_t)task_count * sizeof(Census));
    if (!work) {
        return FAIL_MEMORY(error);
    }
    work->sharing = sharing;
    work->survey = survey;
    work->task_count = task_count;
    work->avoid_sine = sin(to_rad(survey->avoid_deg));
    for (int noise = 0; noise < survey->noise_count; noise++) {
        work->noises_w_mhz[noise] = (float)from_db(survey->noises_dbw_mhz[noise]);
    }
    char stage[64];
    snprintf(stage, sizeof stage, "%s term, %s, %g deg",
             sharing->term == TERM_LONG ? "long" : "short",
             sharing->model == SHARING_PHYSICAL ? "physical" : "published", sharing->spacing_deg);
    const bool ok = tabulate_gains(work, error) &&
                    job_for_each(job, stage, task_count, survey_latitudes, work, error);
    *result = (SurveyResult){0};
    for (int task = 0; ok && task < task_count; task++) {
        census_add(&result->bands[task / band_tasks], &work->tallies[task]);
        census_add(&result->all, &work->tallies[task]);
    }
    free(work);
    return ok;
}

double census_percent(const Census *census, StationSet set, int noise, int gain)
{
    return 100 * census->harmed[set][noise][gain] / census->stations[set];
}
