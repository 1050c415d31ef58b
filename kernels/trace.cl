// The single-precision stage of tracing: the twin of CandidateSearch.cs and Blockers.cs, which explain the error bounds.

#define WIDTH 16
#define PLANES_PER_BEAM 6
#define STACK_SIZE 192
#define FLOAT_ROUNDING 2.4e-7f

enum { CLEAR, UNSURE, BLOCKED };

typedef struct { int target, node, verdict; } Candidate;
typedef struct { float x, y, z; int parent, reflector, order; } ImageNode;
typedef struct { float3 from, to; float side_error, end_error, from_region, to_region; } Segment;

static float norm(float3 v) { return sqrt(v.x * v.x + v.y * v.y + v.z * v.z); }

static lanes plane_distance(__global const float *rows, int row, lanes x, lanes y, lanes z)
{
    rows += row * WIDTH;
    return LOAD(rows) * x + (LOAD(rows + WIDTH) * y + (LOAD(rows + 2 * WIDTH) * z + LOAD(rows + 3 * WIDTH)));
}

// One work-item for each LANES nodes and each target. The count may pass the capacity, which tells the host to split the batch.
__kernel void test_beams(__global const float *beams, int first_node, int node_count, __global const float *targets,
                         int first_target, __global Candidate *candidates, int capacity, __global int *count)
{
    if (get_global_id(0) * LANES >= node_count)
        return;

    const int node = first_node + get_global_id(0) * LANES, target = first_target + get_global_id(1);
    const float3 position = vload3(target, targets);
    __global const float *rows = beams + (size_t)(node / WIDTH) * (PLANES_PER_BEAM * 4 * WIDTH) + node % WIDTH;
    lanes inside = INFINITY;
    for (int row = 0; row < 4 * PLANES_PER_BEAM; row += 4)
        inside = least(inside, plane_distance(rows, row, position.x, position.y, position.z));

    uint hits = lane_bits(inside > 0);
    if (hits == 0)
        return;

    for (int slot = atomic_add(count, popcount(hits)); hits != 0 && slot < capacity; hits &= hits - 1, slot++)
        candidates[slot] = (Candidate){ target, node + lowest_bit(hits), UNSURE };
}

static int test_facets(__global const float *rows, const Segment *s, float edge_error)
{
    const lanes start = plane_distance(rows, 0, s->from.x, s->from.y, s->from.z);
    const lanes end = plane_distance(rows, 0, s->to.x, s->to.y, s->to.z);
    const lanes straddle = least(most(start, end), -least(start, end));
    const lanes regions = LOAD(rows + 20 * WIDTH);
    mask possible = straddle > -s->end_error & regions != s->from_region & regions != s->to_region;
    if (!ANY(possible))
        return CLEAR;

    const lanes rise = most(most(start - end, end - start), 1e-20f);
    const lanes share = least(most(start * (start - end) / (rise * rise + 1e-30f), -1e3f), 1e3f);
    const float3 step = s->to - s->from;
    const lanes x = s->from.x + step.x * share, y = s->from.y + step.y * share, z = s->from.z + step.z * share;
    const lanes inside = rise * least(least(plane_distance(rows, 4, x, y, z), plane_distance(rows, 8, x, y, z)),
                                      least(plane_distance(rows, 12, x, y, z), plane_distance(rows, 16, x, y, z)));
    possible &= inside > -edge_error;
    if (!ANY(possible))
        return CLEAR;
    return ANY(possible & inside > edge_error & straddle > s->end_error) ? BLOCKED : UNSURE;
}

static int test_segment(const Segment *s, __global const float *bounds, __global const int *children,
                        __global const int *leaf_of, __global const float *leaves)
{
    const float3 step = s->to - s->from;
    const float3 way = step < 0 ? (float3)(-1) : (float3)(1);
    const float3 inverse = way / MOST(step * way, (float3)(1e-7f));
    const float3 pad = way * (s->end_error + 1e-7f);
    const float3 near = s->from + pad, far = s->from - pad;
    const int near_x = step.x < 0 ? 3 : 0, near_y = step.y < 0 ? 4 : 1, near_z = step.z < 0 ? 5 : 2;
    const float edge_error = s->side_error * (norm(step) + s->end_error);
    int stack[STACK_SIZE];
    int verdict = CLEAR, waiting = 1;
    stack[0] = 0;
    while (waiting > 0) {
        const int node = stack[--waiting], leaf = leaf_of[node];
        for (int lane = 0; lane < WIDTH; lane += LANES) {
            if (leaf >= 0) {
                verdict |= test_facets(leaves + (size_t)leaf * (21 * WIDTH) + lane, s, edge_error);
                if (verdict & BLOCKED)
                    return BLOCKED;
                continue;
            }

            __global const float *boxes = bounds + (size_t)node * (6 * WIDTH) + lane;
            const lanes enter = most(most((LOAD(boxes + near_x * WIDTH) - near.x) * inverse.x,
                                          (LOAD(boxes + near_y * WIDTH) - near.y) * inverse.y),
                                     most((LOAD(boxes + near_z * WIDTH) - near.z) * inverse.z, 0));
            const lanes leave = least(least((LOAD(boxes + (3 - near_x) * WIDTH) - far.x) * inverse.x,
                                            (LOAD(boxes + (5 - near_y) * WIDTH) - far.y) * inverse.y),
                                      least((LOAD(boxes + (7 - near_z) * WIDTH) - far.z) * inverse.z, 1));
            for (uint hits = lane_bits(enter < leave); hits != 0; hits &= hits - 1)
                stack[waiting++] = children[node * WIDTH + lane + lowest_bit(hits)];
        }
    }
    return verdict;
}

static int follow(__global const ImageNode *nodes, int index, float3 target, __global const float4 *mirrors, float least_error,
                  __global const float *bounds, __global const int *children, __global const int *leaf_of,
                  __global const float *leaves)
{
    const float reach = norm((float3)(nodes[index].x, nodes[index].y, nodes[index].z) - target) + norm(target);
    Segment s;
    s.from = target;
    s.from_region = -1;

    // OpenCL allows division and square roots a few units of error in the last place, so the bound is twice the host's.
    s.side_error = least_error + 2 * FLOAT_ROUNDING * (nodes[index].order + 2) * reach;
    float from_error = s.side_error;
    int verdict = CLEAR;
    for (; index >= 0; index = nodes[index].parent) {
        const ImageNode node = nodes[index];
        float to_error = s.side_error;
        s.to = (float3)(node.x, node.y, node.z);
        if (node.parent >= 0) {
            const float4 mirror = mirrors[node.reflector];
            const float3 step = s.to - s.from;
            const float rise = mirror.x * step.x + mirror.y * step.y + mirror.z * step.z;
            const float share = -(mirror.x * s.from.x + mirror.y * s.from.y + mirror.z * s.from.z + mirror.w) / rise;
            const float span = norm(step);
            s.to = s.from + step * share;
            to_error *= span / MOST(rise, -rise);
            if (!(share * span > from_error + to_error && share < 1))
                return UNSURE;
        }

        s.end_error = from_error + to_error;
        s.to_region = node.reflector;
        verdict |= test_segment(&s, bounds, children, leaf_of, leaves);
        if (verdict & BLOCKED)
            return BLOCKED;
        s.from = s.to;
        s.from_region = s.to_region;
        from_error = to_error;
    }
    return verdict;
}

// One work-item for each candidate.
__kernel void follow_candidates(__global Candidate *candidates, int count, __global const float *targets,
                                __global const ImageNode *nodes, __global const float4 *mirrors, float least_error,
                                __global const float *bounds, __global const int *children, __global const int *leaf_of,
                                __global const float *leaves)
{
    const int i = get_global_id(0);
    if (i < count)
        candidates[i].verdict = follow(nodes, candidates[i].node, vload3(candidates[i].target, targets), mirrors, least_error,
                                       bounds, children, leaf_of, leaves);
}
