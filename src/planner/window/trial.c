#include "trial.h"

#include "beamplan/base/vectors.h"
#include "work.h"

#include <assert.h>

#ifdef __x86_64__
#include <immintrin.h>
#endif

/* A link has one layer, or six for the corners of a cell; so a model has 1, 2, 6 or 7. The code
 * below would be wrong for 3, or for more than 8. */
enum { QUAD = 4 };
static_assert(MAX_LAYERS <= 2 * QUAD, "a beam's layers must fit two quads");

/* The rows of the coupling that a trial adds and takes away, as one polarisation feels them. */
typedef struct {
    const float *nsrs;
    const float *rows[1 + MOST_LEAVING];
    float factors[1 + MOST_LEAVING];
    int count;
    int layers;
} Shift;

typedef struct {
    float before;
    float after;
} NsrChange;

/* Counts to three in each of 64 slots at once. */
typedef struct {
    SlotSet once;
    SlotSet twice;
    SlotSet thrice;
} Counter;

static void count(Counter *counter, SlotSet slots, SlotSet locked)
{
    counter->thrice |= (counter->twice & slots) | locked;
    counter->twice |= counter->once & slots;
    counter->once |= slots;
}

static ALWAYS_INLINE void count_near(Counter *counter, const BeamSlots *own, int reach)
{
    count(counter, own->held, own->locked);
    for (int step = 1; step <= reach; step++) {
        count(counter, own->held << step, own->locked << step);
        count(counter, own->held >> step, own->locked >> step);
    }
}

Openings trial_openings(Window *window, int beam)
{
    const WindowContext *context = window->context;
    const BeamSlots *own = &window->beams[beam];
    const SlotSet wanted = own->allowed & ~own->held & window_flippable(window, beam);
    if (window->blocks && !wanted) {
        return (Openings){{0}};
    }
    Counter counter = {0};
    count_near(&counter, own,
               int_min(context->model->scenario.parameters.plan.guard - 1, context->split.gap));
    FOR_EACH_CONFLICT (conflict, context->conflicts, beam) {
        count_near(&counter, &window->beams[conflict->beam],
                   int_min(conflict->separation - 1, context->split.gap));
        window->work += WORK_RIVAL;
    }
    const SlotSet open = wanted & ~counter.thrice;
    return (Openings){
        {open & ~counter.once, open & counter.once & ~counter.twice, open & counter.twice}};
}

static ALWAYS_INLINE Shift shift_of(const Window *window, const Trial *trial, int slot,
                                    float factor)
{
    const CouplingRows *coupling = &window->context->rows;
    Shift shift = {.nsrs = window_nsrs(window, 0, slot), .layers = window->layers};
    if (trial->entering != NOBODY) {
        shift.rows[0] = coupling_row(coupling, trial->entering);
        shift.factors[shift.count++] = factor;
    }
    for (int i = 0; i < trial->leaving_count; i++) {
        shift.rows[shift.count] = coupling_row(coupling, trial->leaving[i]);
        shift.factors[shift.count++] = -factor;
    }
    return shift;
}

static ALWAYS_INLINE NsrChange shifted_narrow(const Shift *shift, int at)
{
    NsrChange nsrs = {shift->nsrs[at], shift->nsrs[at]};
    for (int i = 0; i < shift->count; i++) {
        nsrs.after += shift->factors[i] * shift->rows[i][at];
    }
    return nsrs;
}

/* Two quads, which may overlap. */
static ALWAYS_INLINE NsrChange shifted_wide(const Shift *shift, int at)
{
    assert(QUAD <= shift->layers && shift->layers <= 2 * QUAD);
    const int end = at + shift->layers - QUAD;
    Quad low = *(const Quad *)&shift->nsrs[at];
    Quad high = *(const Quad *)&shift->nsrs[end];
    const float before = quad_peak(quad_max(low, high));
    for (int i = 0; i < shift->count; i++) {
        low += shift->factors[i] * *(const Quad *)&shift->rows[i][at];
        high += shift->factors[i] * *(const Quad *)&shift->rows[i][end];
    }
    return (NsrChange){before, quad_peak(quad_max(low, high))};
}

/* A beam's NSR in its worst layer. */
static ALWAYS_INLINE NsrChange shifted(const Shift *shift, int beam)
{
    if (shift->layers == 1) {
        return shifted_narrow(shift, beam);
    }
    if (shift->layers > 2) {
        return shifted_wide(shift, beam * shift->layers);
    }
    assert(shift->layers == 2);
    const NsrChange up = shifted_narrow(shift, 2 * beam);
    const NsrChange down = shifted_narrow(shift, 2 * beam + 1);
    return (NsrChange){up.before > down.before ? up.before : down.before,
                       up.after > down.after ? up.after : down.after};
}

static ALWAYS_INLINE BitWord staying(const Window *window, const Trial *trial, int slot,
                                     VicinityWord near)
{
    BitWord holders = window->holders[slot * window->beam_words + near.word] & near.members;
    for (int i = 0; slot == trial->slot && i < trial->leaving_count; i++) {
        const unsigned beam = (unsigned)trial->leaving[i];
        holders &= ~((BitWord)(beam / WORD_BITS == (unsigned)near.word) << beam % WORD_BITS);
    }
    return holders;
}

#ifdef __x86_64__
static WITH_AVX2 BitWord suspects_avx2(const float *nsrs, const float *row, float factor,
                                       float limit, int beams)
{
    BitWord over = 0;
    for (int at = 0; at < beams; at += FLOAT_LANES) {
        const __m256 after = _mm256_loadu_ps(&nsrs[at]) + factor * _mm256_loadu_ps(&row[at]);
        over |= (BitWord)_mm256_movemask_ps(_mm256_cmp_ps(after, _mm256_set1_ps(limit), _CMP_GT_OQ))
                << at;
    }
    return over;
}
#endif

/* Narrows a word of beams to those that the entering carrier would push over if none left. With one
 * layer a vector screens eight at once, which beats visiting the holders. */
static ALWAYS_INLINE BitWord suspects(const Window *window, const Shift *shift, int word)
{
#ifdef __x86_64__
    if (window->context->vectors && shift->layers == 1) {
        const int first = word * WORD_BITS;
        const int beams = int_min(window->context->model->scenario.beam_count - first, WORD_BITS);
        return suspects_avx2(&shift->nsrs[first], &shift->rows[0][first], shift->factors[0],
                             window->context->limit, beams);
    }
#endif
    (void)window, (void)shift, (void)word;
    return ~(BitWord)0;
}

/* Visits the carriers near the change on one polarisation. Returns the first that would be pushed
 * over the limit or NOBODY, and adds to `gain` unless that is NULL. */
static ALWAYS_INLINE int survey(Window *window, const Trial *trial, int slot, float factor,
                                float *gain)
{
    const WindowContext *context = window->context;
    const Vicinity *vicinity =
        &context->vicinities.beams[trial->entering != NOBODY ? trial->entering : trial->leaving[0]];
    const Shift shift = shift_of(window, trial, slot, factor);
    const float limit = context->limit;
    int visited = 0;
    int over = NOBODY;
    for (int i = 0; over == NOBODY && i < vicinity->word_count; i++) {
        BitWord rest = staying(window, trial, slot, vicinity->words[i]);
        if (!gain && rest) {
            rest &= suspects(window, &shift, vicinity->words[i].word);
        }
        window->work += WORK_WORD;
        for (; rest; rest &= rest - 1, visited++) {
            const int victim = vicinity->words[i].word * WORD_BITS + __builtin_ctzll(rest);
            const NsrChange nsrs = shifted(&shift, victim);
            if (nsrs.after > limit && nsrs.after > nsrs.before) {
                over = victim;
                break;
            }
            if (gain) {
                *gain += rate_table_at(&context->rates, nsrs.after) -
                         rate_table_at(&context->rates, nsrs.before);
            }
        }
    }
    /* The same on the plain path, which visits more: work decides the plan. */
    window->work += WORK_SURVEY + visited * (shift.layers > 2 ? WORK_VISIT_CORNERS
                                             : gain           ? WORK_VISIT
                                                              : 0);
    return over;
}

/* The entering carrier reaches its own beam's on the other polarisation. */
static bool harms_own_twin(const Window *window, const Trial *trial)
{
    const Model *model = window->context->model;
    const int slot = trial->slot ^ TWIN_SLOTS;
    const int beam = trial->entering;
    bool harms = false;
    for (int layer = 0;
         bits_has(&window->holders[slot * window->beam_words], beam) && layer < window->layers;
         layer++) {
        harms |=
            window_nsrs(window, beam, slot)[layer] +
                model->cross_polar * (float)coupling_across(&model->coupling, beam, beam, layer) >
            window->context->limit;
    }
    return harms;
}

/* What a beam that enters (`sign` 1) or leaves (-1) does to the rate of its own carrier on the
 * other polarisation. The rows of the coupling leave that out. */
static float own_twin_gain(const Window *window, const Trial *trial, int beam, float sign)
{
    const WindowContext *context = window->context;
    const int slot = trial->slot ^ TWIN_SLOTS;
    if (beam == NOBODY || !bits_has(&window->holders[slot * window->beam_words], beam)) {
        return 0;
    }
    const float cross_polar = (float)context->model->cross_polar;
    const Shift shift = shift_of(window, trial, slot, cross_polar);
    NsrChange worst = {0, 0};
    for (int at = beam * window->layers; at < (beam + 1) * window->layers; at++) {
        const float without = shifted_narrow(&shift, at).after;
        const float with = without + sign * cross_polar *
                                         (float)coupling_across(&context->model->coupling, beam,
                                                                beam, at % window->layers);
        worst.before = without > worst.before ? without : worst.before;
        worst.after = with > worst.after ? with : worst.after;
    }
    return rate_table_at(&context->rates, worst.after) -
           rate_table_at(&context->rates, worst.before);
}

static ALWAYS_INLINE int judge(Window *window, const Trial *trial, float *gain)
{
    const WindowContext *context = window->context;
    const Shift shift = shift_of(window, trial, trial->slot, 1);
    if (trial->entering != NOBODY) {
        const float nsr = shifted(&shift, trial->entering).after;
        if (nsr > context->limit || (window->dual && harms_own_twin(window, trial))) {
            return trial->entering;
        }
        if (gain) {
            *gain += rate_table_at(&context->rates, nsr);
        }
    }
    for (int i = 0; gain && i < trial->leaving_count; i++) {
        *gain -= rate_table_at(&context->rates, shifted(&shift, trial->leaving[i]).before);
    }
    const int over = survey(window, trial, trial->slot, 1, gain);
    if (over != NOBODY || !window->dual) {
        return over;
    }
    if (gain) {
        *gain += own_twin_gain(window, trial, trial->entering, 1);
        for (int i = 0; i < trial->leaving_count; i++) {
            *gain += own_twin_gain(window, trial, trial->leaving[i], -1);
        }
    }
    /* Trouble on the other polarisation is charged to the newcomer. */
    return survey(window, trial, trial->slot ^ TWIN_SLOTS, (float)context->model->cross_polar,
                  gain) == NOBODY
               ? NOBODY
               : trial->entering;
}

int trial_overloaded(Window *window, const Trial *trial)
{
    return judge(window, trial, NULL);
}

float trial_gain(Window *window, const Trial *trial)
{
    float gain = 0;
    return judge(window, trial, &gain) == NOBODY ? gain : -INFINITY;
}

int trial_culprit(Window *window, const Trial *trial, int victim)
{
    const WindowContext *context = window->context;
    const Vicinity *vicinity = &context->vicinities.beams[victim];
    const float *nsrs = window_nsrs(window, victim, trial->slot);
    int layer = 0;
    for (int other = 1; other < window->layers; other++) {
        layer = nsrs[other] > nsrs[layer] ? other : layer;
    }
    float most = 0;
    int culprit = NOBODY;
    for (int i = 0; i < vicinity->word_count; i++) {
        for (BitWord rest = staying(window, trial, trial->slot, vicinity->words[i]); rest;
             rest &= rest - 1) {
            const int source = vicinity->words[i].word * WORD_BITS + __builtin_ctzll(rest);
            const float added =
                coupling_row(&context->rows, source)[victim * window->layers + layer];
            if (added > most && !(window->beams[source].locked & slot_bit(trial->slot))) {
                most = added;
                culprit = source;
            }
            window->work += WORK_VISIT;
        }
    }
    return culprit;
}

void trial_apply(Window *window, const Trial *trial)
{
    for (int i = 0; i < trial->leaving_count; i++) {
        window_flip(window, trial->leaving[i], trial->slot);
    }
    if (trial->entering != NOBODY) {
        window_flip(window, trial->entering, trial->slot);
    }
}
