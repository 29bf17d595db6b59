/* A game in a NumPy array. */
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "base/parallel.h"
#include "format/detect/propose.h"
#include "format/input/npy.h"
#include "format/table/tables.h"

/* The array's order may be the reverse of the table's. So it is copied in tiles that take in every
 * action of the first few players and of the last few, which are short runs in both. */
enum { EDGE_PROFILES = 32, PROFILES_PER_JOB = 4096 };

typedef struct {
    const npy_header *h;
    layout l;
    const rtmx_game *game;
    size_t low, middle, high; /* profiles of the first players, those between, and the last */
    size_t low_offset[EDGE_PROFILES][2], high_offset[EDGE_PROFILES][2];
    size_t per_job;
    bool native; /* the array holds this machine's doubles, one for each payoff */
    bool *slow;  /* for each job: it met a number that needs GMP, or is not finite */
} copying;

static void offsets_of(size_t offsets[2], const copying *copy, size_t index) {
    uint32_t profile[LIMIT_TABLE_PLAYERS];
    table_profile(profile, copy->game, index);
    offsets[0] = layout_offset(&copy->l, profile, 0);
    offsets[1] = copy->l.mirrored ? layout_offset(&copy->l, profile, 1) : offsets[0];
}

/* Copies one profile's payoffs from these offsets, for even and odd players. Returns how many. */
static inline size_t copy_profile(const copying *copy, size_t first, const size_t *offsets,
                                  mpq_ptr spare) {
    const npy_header *h = copy->h;
    const size_t n = copy->game->players;
    const size_t stride = copy->l.player_stride;
    cells *payoffs = table_cells(copy->game);
    size_t j = 0;
    for (const uint8_t *at = h->data + offsets[0]; copy->native && j < n; j++, at += stride) {
        double x = 0;
        memcpy(&x, at, sizeof x);
        if (fabs(x) < 0x1p50 && (double)(int64_t)x == x)
            payoffs->near[first + j] = x + 0;
        else if (!isfinite(x) || !cells_put_binary(payoffs, first + j, x, BINARY64))
            break;
    }
    for (; j < n; j++) {
        const npy_field *field = &h->field[h->fields > 1 ? j : 0];
        if (!npy_put(payoffs, first + j, h->data + offsets[j & 1] + j * stride + field->offset,
                     field, spare))
            break;
    }
    return j;
}

/* Returns the first cell that could not be copied, or SIZE_MAX. */
static size_t copy_tiles(const copying *copy, size_t job, mpq_ptr spare) {
    const size_t n = copy->game->players;
    for (size_t m = job * copy->per_job; m < LESSER((job + 1) * copy->per_job, copy->middle); m++) {
        size_t middle[2];
        offsets_of(middle, copy, m * copy->low);
        for (size_t high = 0; high < copy->high; high++)
            for (size_t low = 0; low < copy->low; low++) {
                const size_t first = ((high * copy->middle + m) * copy->low + low) * n;
                size_t offsets[2];
                for (size_t k = 0; k < 2; k++)
                    offsets[k] = middle[k] + copy->high_offset[high][k] + copy->low_offset[low][k];
                const uint8_t *next = copy->h->data + middle[0] + copy->low_offset[low][0] +
                                      copy->high_offset[LESSER(high + 1, copy->high - 1)][0];
                for (size_t j = 0; j < n; j += 4)
                    __builtin_prefetch(next + j * copy->l.player_stride);
                const size_t copied = copy_profile(copy, first, offsets, spare);
                if (copied < n)
                    return first + copied;
            }
    }
    return SIZE_MAX;
}

static void copy_job(void *context, size_t job, size_t worker) {
    (void)worker;
    const copying *copy = context;
    copy->slow[job] = copy_tiles(copy, job, NULL) != SIZE_MAX;
}

static void plan_tiles(copying *copy) {
    const table *self = copy->game->data;
    size_t first = 0;
    size_t last = copy->game->players;
    while (first < last && self->stride[first + 1] <= EDGE_PROFILES)
        first++;
    while (last > first && self->profiles / self->stride[last - 1] <= EDGE_PROFILES)
        last--;
    copy->low = self->stride[first];
    copy->middle = self->stride[last] / copy->low;
    copy->high = self->profiles / self->stride[last];
    copy->per_job = PROFILES_PER_JOB / (copy->low * copy->high);
    for (size_t k = 0; k < copy->low; k++)
        offsets_of(copy->low_offset[k], copy, k);
    for (size_t k = 0; k < copy->high; k++)
        offsets_of(copy->high_offset[k], copy, k * self->stride[last]);
}

static void refuse_not_finite(task *t, const rtmx_game *game, size_t cell) {
    uint32_t profile[LIMIT_TABLE_PLAYERS];
    table_profile(profile, game, cell / game->players);
    text_buffer place = {0};
    for (size_t i = 0; i < game->players; i++)
        text_printf(&place, "%s%u", i ? ", " : "", profile[i]);
    task_refuse(t,
                "the payoff at actions [%s] for player %zu, counting from 0, is NaN or infinite; "
                "replace it by a number",
                place.data, cell % game->players);
    mem_free(place.data);
}

static bool copy_array(task *t, copying *copy) {
    plan_tiles(copy);
    const size_t jobs = (copy->middle - 1) / copy->per_job + 1;
    copy->slow = mem_new(jobs, sizeof *copy->slow);
    parallel_run(t, table_workers(t, copy->game), jobs, copy_job, copy);
    mpq_t spare;
    mpq_init(spare);
    for (size_t job = 0; job < jobs && task_tick(t, (double)job / (double)jobs); job++) {
        const size_t bad = copy->slow[job] ? copy_tiles(copy, job, spare) : SIZE_MAX;
        if (bad != SIZE_MAX)
            refuse_not_finite(t, copy->game, bad);
    }
    mpq_clear(spare);
    mem_free(copy->slow);
    return task_ok(t);
}

static char **field_names(const npy_header *h) {
    char **names = mem_new(h->fields, sizeof *names);
    for (size_t j = 0; j < h->fields; j++) {
        text_buffer name = {0};
        for (size_t at = 0, size = 0; at < h->field[j].name_length; at += GREATER(size, 1)) {
            uint32_t code = (uint8_t)h->field[j].name[at];
            size = h->latin1
                       ? 1
                       : text_decode(&code, h->field[j].name + at, h->field[j].name_length - at);
            text_add_code(&name, code ? code : 0xFFFD);
        }
        names[j] = text_take(&name);
    }
    return names;
}

static bool read_array(source *s, rtmx_game **game) {
    npy_header h;
    if (!npy_parse_header(s, &h))
        return false;
    const bool structured = h.field[0].name != NULL;
    if (structured && h.fields != h.rank)
        return task_refuse(
            s->t, "the array has %zu fields and %zu axes; give one of each for every player",
            h.fields, h.rank);
    if (structured &&
        !task_forbid(s->t, BIT(OPTION_PLAYER_AXIS), "for an array with a field for each player"))
        return false;
    copying copy = {.h = &h};
    if (!layout_of_shape(s, &copy.l, h.shape, h.stride, h.rank,
                         structured ? AXIS_FIELDS : AXIS_ASK) ||
        !table_new(s->t, game, copy.l.players, copy.l.actions))
        return false;
    table_account(s, *game);
    (*game)->player_names = structured ? field_names(&h) : NULL;
    copy.game = *game;
    copy.native =
        !structured && !copy.l.mirrored && h.field[0].kind == 'f' && npy_is_native_word(h.field);
    return copy_array(s->t, &copy);
}

static fit test_npy(input *in) {
    if (!npy_is_marked(in->source))
        return FIT_NO;
    return npy_adjacency_fit(in->source) == FIT_NO ? FIT_SHOWN : FIT_POSSIBLE;
}

static bool read_npy(input *in, rtmx_game **game) {
    source_account(in->source, "NumPy .npy");
    return read_array(in->source, game) || task_locate(in->source->t, in->source->name, 0);
}

const game_format NPY_FORMAT = {.what = "an .npy file",
                                .layer = LAYER_BYTES,
                                .input = INPUT_NPY,
                                .extensions = "npy",
                                .takes = TABLE_OPTIONS | BIT(OPTION_PLAYER_AXIS),
                                .test = test_npy,
                                .read = read_npy};
