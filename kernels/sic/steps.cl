// A search is a sequence of steps, so that a launch can end after any of them, and no function but the kernel has a barrier.
// The team's leader takes the steps that decide. Each may plan others, which come next and in the order given.
// The other steps have units that do not depend on each other, and the team shares them.

// The name, and the arguments.
#define LEADING_STEPS(STEP) \
    STEP(extract, (s)) \
    STEP(begin_stage, (s, argument)) \
    STEP(learn, (s, argument)) \
    STEP(learn_band, (s)) \
    STEP(survey_horns, (s)) \
    STEP(learn_widths, (s)) \
    STEP(learn_doubts, (s)) \
    STEP(adopt_lessons, (s)) \
    STEP(note_top, (s)) \
    STEP(search, (s)) \
    STEP(try_proposal, (s)) \
    STEP(close_if_unexplained, (s)) \
    STEP(reopen, (s)) \
    STEP(refit_from, (s, argument)) \
    STEP(prune, (s, argument)) \
    STEP(reconsider, (s, argument)) \
    STEP(try_without, (s, argument)) \
    STEP(pass_sentence, (s, argument)) \
    STEP(subtract_from, (s, argument)) \
    STEP(release_strays_from, (s, argument)) \
    STEP(anchor_from, (s, argument)) \
    STEP(anchor_if_moved, (s, argument)) \
    STEP(anchor, (s, argument)) \
    STEP(choose_source, (s, argument)) \
    STEP(fit_cluster, (s)) \
    STEP(judge_fit, (s)) \
    STEP(fit_strays, (s)) \
    STEP(end_stray_fit, (s)) \
    STEP(list_rows, (s)) \
    STEP(linearize, (s)) \
    STEP(move, (s, argument)) \
    STEP(judge_move, (s, argument)) \
    STEP(judge_escape, (s)) \
    STEP(forget_changes, (s))

// The same, then the number of units, and about how many turns the loops of one take.
#define SHARED_STEPS(STEP) \
    STEP(clear_direction, (s, unit), s->size.directions, 1) \
    STEP(load_block, (s, unit), s->size.directions * s->blocks_per_row, BLOCK + 2 * s->lessons->tap_count) \
    STEP(reopen_block, (s, unit), s->size.directions * s->blocks_per_row, BLOCK) \
    STEP(rank_row, (s, unit), s->size.directions, s->blocks_per_row) \
    STEP(change_block, (s, unit), s->model->touched * s->blocks_per_row, 8) \
    STEP(rank_changed_row, (s, unit), s->model->touched, s->blocks_per_row) \
    STEP(close_near_peak, (s, unit), s->size.directions, s->blocks_per_row) \
    STEP(release_path, (s, unit, argument), s->size.directions, 1) \
    STEP(subtract_path, (s, unit, argument), s->size.directions, 1) \
    STEP(release_strays, (s, unit, argument), s->size.directions, 1) \
    STEP(add_cluster, (s, unit, argument), s->size.directions, MOST_IN_CLUSTER) \
    STEP(sum_noise_logs, (s, unit), s->size.bins, s->size.directions) \
    STEP(find_noise_level, (s, unit), s->size.bins, noise_window(s)) \
    STEP(find_tail_factor, (s, unit), s->model->tail_bins > 0 ? s->size.directions : 0, s->size.bins) \
    STEP(interpolate_block, (s, unit), sides_of_peak(s) * s->blocks_per_row, 1) \
    STEP(sum_interpolation, (s, unit), sides_of_peak(s), s->blocks_per_row) \
    STEP(doubt_direction, (s, unit, argument), s->size.directions, 2 * DOUBT_KNOTS) \
    STEP(measure_edge, (s, unit, argument), 2 * END_SIDES * EDGE_SAMPLES, PATCH_BINS + s->model->count + axis_turns(s)) \
    STEP(weigh_place, (s, unit, argument), 2 * END_SIDES * EDGE_PLACES, 2 * EDGE_SAMPLES + axis_turns(s)) \
    STEP(mark_seers, (s, unit), s->size.directions, 8 * s->fit->paths) \
    STEP(shape_owner, (s, unit), s->fit->owner_count, PATCH_BINS) \
    STEP(overlap_owners, (s, unit), s->fit->owner_count * s->fit->owner_count, PATCH_BINS) \
    STEP(load_row, (s, unit), s->fit->rows, (2 + 5 * s->fit->owner_count) * PATCH_BINS) \
    STEP(shape_path, (s, unit), s->fit->paths, PATCH_BINS) \
    STEP(overlap_path, (s, unit), s->fit->paths * (s->fit->paths + s->fit->owner_count), PATCH_BINS) \
    STEP(evaluate_row, (s, unit), s->fit->rows, s->fit->paths * (2 + s->fit->owner_count) * PATCH_BINS) \
    STEP(align_new_phases, (s, unit), s->fit->rows, 16 * s->fit->paths * s->fit->paths) \
    STEP(escape_wrong_phases, (s, unit, s->fit->tolerance), s->fit->rows, 12 * s->fit->paths * s->fit->paths) \
    STEP(eliminate_phases, (s, unit), s->fit->rows, s->fit->paths * s->fit->paths * first_phase(s)) \
    STEP(sum_entry, (s, unit), first_phase(s) * (first_phase(s) + 1), s->fit->rows * (1 + s->fit->paths)) \
    STEP(solve, (s), 1, elimination_turns(s)) \
    STEP(solve_phases, (s, unit), s->fit->rows, s->fit->paths * first_phase(s)) \
    STEP(weigh_evidence, (s, unit), s->fit->paths, elimination_turns(s)) \
    STEP(store_footprints, (s, unit), s->size.directions, s->fit->paths) \
    STEP(fit_strays_in, (s, unit), s->size.directions, s->fit->owner_count * (PATCH_BINS + 16 * s->fit->owner_count)) \
    STEP(vote_on_slope, (s, unit), s->lessons->loud_count, PATCH_BINS + s->model->count) \
    STEP(list_suspects, (s, unit), s->lessons->loud_count, s->model->count) \
    STEP(centre_surroundings, (s, unit), s->lessons->loud_count * centred_bins(s), 8) \
    STEP(shift_surroundings, (s, unit), s->lessons->loud_count * echo_bins(s), 2 * HALF_FILTER) \
    STEP(consider_echo, (s, unit), echo_bins(s), 2 * MOST_WITNESSES * MOST_WITNESSES) \
    STEP(consider_tail, (s, unit), echo_bins(s), 2 * MOST_WITNESSES * MOST_WITNESSES) \
    STEP(find_ripple, (s, unit), s->size.bins, echo_bins(s)) \
    STEP(level_ripple, (s), 1, s->size.bins) \
    STEP(invert_band, (s, unit), s->size.bins, 1) \
    STEP(find_tap, (s, unit), s->size.bins, s->size.bins) \
    STEP(list_taps, (s), 1, s->size.bins) \
    STEP(take_sample, (s, unit, argument), samples_at(s, argument), PATCH_BINS + s->model->count) \
    STEP(vote_on_widths, (s, unit, argument), s->lessons->witness_count, 256 + 2 * s->told[argument].end->count) \
    STEP(vote_on_lag, (s, unit, argument), s->lessons->witness_count, 2 * s->told[argument].end->count) \
    STEP(start_tally, (s, unit, argument), 1 + DOUBT_CELLS, 1) \
    STEP(score_near, (s, argument), 1, samples_at(s, argument)) \
    STEP(score_cell, (s, unit, argument), DOUBT_CELLS, samples_at(s, argument)) \
    STEP(estimate_doubt, (s, unit, argument), DOUBT_CELLS, 1 + samples_at(s, argument)) \
    STEP(smooth_doubt, (s, unit, argument), DOUBT_CELLS, 4) \
    STEP(find_cut, (s, unit, argument), s->rules->has_edges ? 2 * CUT_POINTS : 0, DOUBT_KNOTS + samples_at(s, argument)) \
    STEP(look_around, (s, unit), s->model->count, 2 * s->size.directions + s->model->count) \
    STEP(describe, (s, unit), s->model->count, 5 * s->model->count)

#define LEADING_NAME(name, arguments) STEP_##name,
#define SHARED_NAME(name, arguments, units, turns) STEP_##name,
enum { LEADING_STEPS(LEADING_NAME) SHARED_STEPS(SHARED_NAME) };

#define THEN(name) plan(s, STEP_##name, 0)
#define THEN_WITH(name, argument) plan(s, STEP_##name, argument)

// Leaves the scan to the host.
static void give_up(const Search *s) { s->agenda->has_given_up = true; }

static void plan(const Search *s, int name, int argument)
{
    if (s->agenda->depth < MOST_PLANNED)
        s->agenda->planned[s->agenda->depth++] = (Step){ name, argument };
    else
        give_up(s);
}
