// Finds the peaks of a batch of PADPs, and refines them between the delay bins: the twin of PeakSearch.cs. It follows scan.cl.

enum { CELL, MAXIMUM, SUM };

typedef struct { float own, before, after; } BeamPowers;
typedef struct { int scan, kind, bin, direction; BeamPowers on_grid; float offset; BeamPowers refined; } Peak;

// Of equal cells the earlier wins.
static bool beats(__global const float *values, int index, int other)
{
    return values[index] > values[other] || (values[index] == values[other] && index <= other);
}

static bool beats_row(ScanSize size, __global const float *values, int index, int row, int bin)
{
    const int first = row * size.stride + HALO;
    return row < 0 || (beats(values, index, first + (bin == 0 ? size.bins : bin) - 1) && beats(values, index, first + bin)
                       && beats(values, index, first + (bin + 1 == size.bins ? 0 : bin + 1)));
}

// Each scan has a row for each direction, then its two profiles. `neighbours` lists those before, then those after.
// The count may pass the capacity, which tells the host to search again with more room.
__kernel void find_peaks(ScanSize size, __global const float *power, __global const float *profiles,
                         __global const float2 *levels, __global const int *neighbours, float cell_over_noise,
                         float sum_over_noise, float share_of_strongest, __global Peak *peaks, int capacity,
                         __global int *count, int rows)
{
    int row, place;
    if (!locate(size, rows, &row, &place))
        return;

    const int scan = row / (size.directions + 2);
    row -= scan * (size.directions + 2);
    const int kind = row < size.directions ? CELL : row == size.directions ? MAXIMUM : SUM;
    power += scan * size.directions * size.stride;
    profiles += 2 * scan * size.stride;
    __global const float *values = kind == CELL ? power : profiles;
    row -= kind == CELL ? 0 : size.directions;
    const float level = MOST(share_of_strongest * levels[scan].y, (kind == SUM ? sum_over_noise : cell_over_noise) * levels[scan].x);
    for (uint hits = lane_bits(LOAD(values + row * size.stride + place) > level); hits != 0; hits &= hits - 1) {
        const int at = place + lowest_bit(hits), bin = at - HALO, index = row * size.stride + at;
        const int before = kind == CELL ? neighbours[row] : -1, after = kind == CELL ? neighbours[size.directions + row] : -1;
        if (!beats_row(size, values, index, row, bin) || !beats_row(size, values, index, before, bin)
            || !beats_row(size, values, index, after, bin))
            continue;

        int direction = kind == CELL ? row : 0;
        while (kind != CELL && direction + 1 < size.directions && power[direction * size.stride + at] != profiles[at])
            direction++;
        const int slot = atomic_inc(count);
        if (slot < capacity) {
            const BeamPowers on_grid = { values[index], before < 0 ? -1 : power[before * size.stride + at],
                                         after < 0 ? -1 : power[after * size.stride + at] };
            peaks[slot] = (Peak){ scan, kind, bin, direction, on_grid, 0, { 0, 0, 0 } };
        }
    }
}

// The power of a row's band-limited interpolation at bin + offset. The whole team must call it.
static float power_at(ScanSize size, __global const float *re, __global const float *im, __global const float *tangents,
                      int row, int bin, float offset, __local float *scratch)
{
    const int whole = offset > 0.5f ? 1 : offset < -0.5f ? -1 : 0;
    const float fraction = fabs(offset - whole) < 1e-9f ? 1e-9f : offset - whole;
    const float tangent = tan(M_PI_F * fraction / size.bins), scale = sin(M_PI_F * fraction) / size.bins;
    tangents += size.bins - (bin + whole + size.bins) % size.bins;
    lanes shaped_re = 0, shaped_im = 0, plain_re = 0, plain_im = 0;
    for (int place = get_local_id(0) * LANES; place < size.stride; place += TEAM * LANES) {
        const mask valid = is_bin(size, place);
        const lanes value_re = valid ? LOAD(re + row * size.stride + place) : (lanes)0;
        const lanes value_im = valid ? LOAD(im + row * size.stride + place) : (lanes)0;
        const lanes shape = scale / (LOAD(tangents + place) - tangent);
        shaped_re += shape * value_re;
        shaped_im += shape * value_im;
        plain_re += value_re;
        plain_im += value_im;
    }

    const float slope = 1 + tangent * tangent;
    const float sum_re = team_reduce(lane_sum(slope * shaped_re + scale * (tangent * plain_re - plain_im)), false, scratch);
    const float sum_im = team_reduce(lane_sum(slope * shaped_im + scale * (tangent * plain_im + plain_re)), false, scratch);
    return sum_re * sum_re + sum_im * sum_im;
}

// One team for each peak. The nine evaluations share one loop, which keeps the barriers in one place.
__kernel void refine_peaks(ScanSize size, __global const float *re, __global const float *im, __global const float *tangents,
                           __global const int *neighbours, __global Peak *peaks)
{
    __local float scratch[TEAM];
    __global Peak *peak = peaks + get_global_id(1);
    const int direction = peak->direction, bin = peak->bin, first = MARGIN + peak->scan * size.directions * size.stride;
    const int steps = peak->kind == CELL ? 9 : 0;
    const int before = neighbours[direction], after = neighbours[size.directions + direction];
    float offset = 0;
    float3 found = 0;
    for (int step = 0; step < steps; step++) {
        const float spacing = step < 3 ? 0.3f : step < 6 ? 0.08f : 0;
        const int row = step == 7 ? before : step == 8 ? after : direction;
        const float power = power_at(size, re + first, im + first, tangents, MOST(row, 0), bin, offset + (step % 3 - 1) * spacing, scratch);
        found = (float3)(found.y, found.z, row < 0 ? -1 : step < 6 ? log(power + 1e-37f) : power);
        if (step == 2 || step == 5)
            offset += spacing * clamp((found.z - found.x) / MOST(2 * (2 * found.y - found.x - found.z), 1e-6f), -2.0f, 2.0f);
    }

    if (get_local_id(0) == 0) {
        peak->offset = offset;
        peak->refined = (BeamPowers){ found.x, found.y, found.z };
    }
}
