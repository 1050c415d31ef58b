// A scan less the paths found so far, and its strongest cell: the twin of Residual.cs, OpenCells.cs, DelayKernel.cs and StrayKernel.cs.
// Changes wait in their directions, in a fixed order, until the team applies them a block at a time.

#define PLACES_OF_BLOCK ((int16)(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15))

static int wrap(const Search *s, int bin)
{
    const int bins = s->size.bins;
    return (uint)bin < (uint)bins ? bin : (bin % bins + bins) % bins;
}

static int index_of(const Search *s, int direction, int bin) { return direction * s->size.stride + HALO + wrap(s, bin); }

static double2 residual_at(const Search *s, int direction, int bin)
{
    const int index = index_of(s, direction, bin);
    return (double2)(s->re[index], s->im[index]);
}

static int16 are_bins(const Search *s, int block)
{
    const int16 bins = PLACES_OF_BLOCK + (block * BLOCK - HALO);
    return bins >= 0 & bins < s->size.bins;
}

// Turns a value at the centre of the band into that at its first frequency.
static double2 to_band_edge(const Search *s, double bin) { return phasor(M_PI * (s->size.bins - 1) * bin / s->size.bins); }

static KernelTerm kernel_term(const Search *s, double bin, double2 amplitude)
{
    const double whole = rint(bin), fraction = fabs(bin - whole) < 1e-9 ? 1e-9 : bin - whole;
    const double2 turn = phasor(-M_PI * fraction), scaled = times(turn, amplitude) * (-turn.y / s->size.bins);
    const double tangent = tan(M_PI * fraction / s->size.bins);
    const double2 weight = scaled * -(1 + tangent * tangent), offset = times(scaled, (double2)(-tangent, 1));
    return (KernelTerm){ s->size.bins - wrap(s, (int)whole), tangent, weight.x, weight.y, offset.x, offset.y };
}

static float16 term_shape(const Search *s, KernelTerm term, int block)
{
    return 1 / (vload16(block, s->tangents + term.shift) - term.tangent);
}

// Adds value·D + slope·D' to a row. A stray is two paths just before and after its delay. Only one unit may change a direction.
static void add_change(const Search *s, int direction, double bin, double2 value, double2 slope, bool is_stray)
{
    if (all(value == 0) && all(slope == 0))
        return;

    __global Direction *row = s->directions + direction;
    if (row->waiting == 0)
        s->touched[atomic_inc(&s->model->touched)] = direction;

    __global Change *change = row->changes + row->waiting++;
    change->count = is_stray ? 2 : 1;
    for (int i = 0; i < change->count; i++) {
        const double shift = is_stray ? (2 * i - 1) * STRAY_SPACING : 0;
        const double2 part = is_stray ? (value - slope / shift) / 2 : value;
        change->terms[i] = kernel_term(s, bin + shift, times(part, to_band_edge(s, bin + shift)));
    }

    const double power = power_of(value) + M_PI * M_PI * power_of(slope);
    const double reach = LEAST_REACH + sqrt(power / (FAINT_SIDE_LOBE * s->model->floor)) / M_PI;
    change->reach = 2 * (reach + BLOCK) < s->size.bins ? (int)reach : 2 * s->size.stride;
}

static void add_path(const Search *s, int direction, int slot, double sign)
{
    add_change(s, direction, s->paths[slot].bin, sign * value_in(s, slot, direction), 0, false);
}

static void add_strays(const Search *s, int direction, int slot, double sign)
{
    const Stray stray = stray_in(s, slot, direction);
    add_change(s, direction, s->paths[slot].stray_bin, sign * convert_double2(stray.value), sign * convert_double2(stray.slope), true);
}

static void plan_changes(const Search *s)
{
    THEN(change_block);
    THEN(rank_changed_row);
    THEN(forget_changes);
}

// Where the noise is above the level of the last opening, a cell's power counts for that much less.
static void rank_block(const Search *s, int direction, int index)
{
    const int cell = direction * s->blocks_per_row + index;
    __global Block *block = s->blocks + cell;
    const float16 re = vload16(cell, s->re), im = vload16(cell, s->im);
    float16 power = re * re + im * im;
    if (s->model->tail_bins > 0) {
        const float16 tail = vload16(index, s->tail) * s->directions[direction].tail_factor;
        power *= tail > (float)s->model->open_level ? (float)s->model->open_level / tail : (float16)1;
    }

    power = are_bins(s, index) & ((int16)block->closed >> PLACES_OF_BLOCK & 1) == 0 ? power : (float16)0;
    float powers[BLOCK];
    vstore16(power, 0, powers);
    int best = 0;
    for (int i = 1; i < BLOCK; i++)
        best = powers[i] > powers[best] ? i : best;
    block->power = powers[best];
    block->place = best;
}

static void rank_row(const Search *s, int direction)
{
    __global const Block *blocks = s->blocks + direction * s->blocks_per_row;
    int best = 0;
    float power = blocks[0].power;
    for (int i = 1; i < s->blocks_per_row; i++) {
        best = blocks[i].power > power ? i : best;
        power = MOST(blocks[i].power, power);
    }
    s->directions[direction].power = power;
    s->directions[direction].bin = wrap(s, best * BLOCK + blocks[best].place - HALO);
}

// Delay is circular, and the row repeats its ends.
static bool reaches(const Search *s, __global const Change *change, int block)
{
    const int after = block * BLOCK - (HALO - change->terms[0].shift);
    bool is_near = false;
    for (int turn = 0; turn < 3; turn++)
        is_near |= after - turn * s->size.bins + BLOCK > -change->reach && after - turn * s->size.bins <= change->reach;
    return is_near;
}

static void change_block(const Search *s, int unit)
{
    const int direction = s->touched[unit / s->blocks_per_row], block = unit % s->blocks_per_row;
    const int cell = direction * s->blocks_per_row + block;
    __global const Direction *row = s->directions + direction;
    bool has_changed = false;
    for (__global const Change *change = row->changes; change < row->changes + row->waiting; change++) {
        if (!reaches(s, change, block))
            continue;

        float16 re = vload16(cell, s->re), im = vload16(cell, s->im);
        for (int i = 0; i < change->count; i++) {
            const KernelTerm term = change->terms[i];
            const float16 shape = term_shape(s, term, block);
            re += term.offset_re + shape * term.weight_re;
            im += term.offset_im + shape * term.weight_im;
        }
        vstore16(re, cell, s->re);
        vstore16(im, cell, s->im);
        has_changed = true;
    }

    if (has_changed)
        rank_block(s, direction, block);
}

static void rank_changed_row(const Search *s, int unit)
{
    s->directions[s->touched[unit]].waiting = 0;
    rank_row(s, s->touched[unit]);
}

static void forget_changes(const Search *s) { s->model->touched = 0; }

static void clear_direction(const Search *s, int direction)
{
    s->directions[direction].waiting = 0;
    for (int i = 0; i < s->blocks_per_row; i++)
        s->blocks[direction * s->blocks_per_row + i].closed = 0;
}

static void reopen_block(const Search *s, int unit)
{
    s->blocks[unit].closed = 0;
    rank_block(s, unit / s->blocks_per_row, unit % s->blocks_per_row);
}

static Cell strongest_cell(const Search *s)
{
    int best = 0;
    for (int direction = 1; direction < s->size.directions; direction++)
        best = s->directions[direction].power > s->directions[best].power ? direction : best;
    return (Cell){ best, s->directions[best].bin, s->directions[best].power };
}

// Whether two pointings are the same, or neighbours along either axis or both.
static bool touches(const Search *s, int end, int pointing, int other)
{
    for (int side = -1; side < 2; side++) {
        const int across = side < 0 ? pointing : pointing_beside(s, end, pointing, side);
        if (across >= 0 && (across == other || pointing_beside(s, end, across, 2) == other || pointing_beside(s, end, across, 3) == other))
            return true;
    }
    return false;
}

// Stops the peak at hand, and the cells that touch it, from being chosen again.
static void close_near_peak(const Search *s, int direction)
{
    const Cell peak = s->model->peak;
    for (int end = RX; end <= TX; end++)
        if (!touches(s, end, pointing_of(s, end, peak.direction), pointing_of(s, end, direction)))
            return;

    for (int step = -1; step <= 1; step++) {
        const int place = HALO + wrap(s, peak.bin + step);
        s->blocks[direction * s->blocks_per_row + place / BLOCK].closed |= 1 << place % BLOCK;
        rank_block(s, direction, place / BLOCK);
    }
    rank_row(s, direction);
}
