// Fits the cluster's paths together by least squares: the twin of ClusterFit.cs, ClusterView.cs and Visibility.cs.
// The paths themselves change only if the fit is stored, so there is nothing to undo.

static void plan_evaluation(const Search *s)
{
    THEN(shape_path);
    THEN(overlap_path);
    THEN(evaluate_row);
}

// `tolerance` is the gain in explained energy that is not worth another step.
static void plan_fit(const Search *s, double tolerance)
{
    __global Fit *fit = s->fit;
    fit->paths = s->model->cluster_size;
    fit->tolerance = tolerance;
    fit->step = 0;
    fit->share = 0;
    for (int p = 0; p < fit->paths; p++) {
        __global const ModelPath *path = s->paths + s->model->cluster[p];
        fit->now[p] = (Point){ { aim_at(path->place.at[RX]), aim_at(path->place.at[TX]) }, path->bin, path->log_amplitude };
    }

    THEN(mark_seers);
    THEN(list_rows);
    load_basis(s);
    THEN(load_row);
    plan_evaluation(s);
    THEN(align_new_phases);
    THEN(linearize);
    THEN(weigh_evidence);
}

// However narrow the beam, the nearest direction and its neighbours see a path.
static bool sees(const Search *s, int direction, int p)
{
    const int nearest = s->paths[s->model->cluster[p]].nearest;
    double log_gain = 0;
    for (int end = RX; end <= TX; end++) {
        const int pointing = pointing_of(s, end, direction), own = pointing_of(s, end, nearest);
        if (pointing_of(s, 1 - end, direction) == pointing_of(s, 1 - end, nearest))
            for (int side = 0; side < END_SIDES; side++)
                if (pointing == own || pointing == pointing_beside(s, end, own, side))
                    return true;
        log_gain += toward(s, end, s->fit->now[p].aims[end], pointing).log;
    }

    const double faintest_log = log(FAINT * s->model->floor) / 2 - s->fit->now[p].log_amplitude;
    return log_gain >= fmin(log(SEEN_SHARE) + peak_log_of(s, RX) + peak_log_of(s, TX), faintest_log);
}

static void mark_seers(const Search *s, int direction)
{
    int seers = 0;
    for (int p = 0; p < s->fit->paths; p++)
        seers |= sees(s, direction, p) << p;
    s->directions[direction].seers = seers;
}

static void list_rows(const Search *s)
{
    int rows = 0;
    for (int direction = 0; direction < s->size.directions; direction++) {
        const bool is_seen = s->directions[direction].seers != 0;
        if (is_seen && rows == s->rules->most_rows) {
            give_up(s);
            return;
        }

        s->directions[direction].row = is_seen ? rows : ABSENT;
        if (is_seen)
            s->rows[rows++].direction = direction;
    }
    s->fit->rows = rows;
}

static void load_row(const Search *s, int index)
{
    __global FitRow *row = s->rows + index;
    for (int p = 0; p < s->fit->paths; p++) {
        const double2 value = value_in(s, s->model->cluster[p], row->direction);
        const bool is_seen = s->directions[row->direction].seers >> p & 1;
        const double2 phase = is_seen && any(value != 0) ? unit_of(value) : (double2)0;
        row->sightings[p] = (Sighting){ .start = phase, .weights = { -1, 1 }, .sees = is_seen };
    }

    ValueWalk walk = walk_values(s, row->direction, first_bin(s, s->model->refit.centre));
    for (int i = 0; i < patch_length(s); i++)
        row->values[i] = next_value(s, &walk);
    load_filter(s, row);
}

static void shape_path(const Search *s, int p) { set_delay(s, p, s->fit->now[p].bin); }

// With each path of the cluster, then with each owner of strays.
static void overlap_path(const Search *s, int unit)
{
    __global Fit *fit = s->fit;
    const int p = unit % fit->paths, other = unit / fit->paths, owner = other - fit->paths;
    const double4 overlap = correlate(s, owner < 0 ? other : shape_of_owner(owner), fit->shapes[p]);
    if (owner < 0) {
        fit->overlaps[other * MOST_IN_CLUSTER + p] = overlap;
    } else {
        fit->crossed[p][2 * owner] = overlap.xy;
        fit->crossed[p][2 * owner + 1] = overlap.zw;
    }
}

// Takes the present share of the step in each phase, and brings the model and its correlations with the data up to date.
static void evaluate_row(const Search *s, int index)
{
    __global FitRow *row = s->rows + index;
    const double share = s->fit->share;
    for (int p = 0; p < s->fit->paths; p++) {
        __global Sighting *sighting = row->sightings + p;
        if (!sighting->sees)
            continue;

        double log_magnitude = s->fit->now[p].log_amplitude;
        __global double *slopes = sighting->weights + 2;
        for (int end = RX; end <= TX; end++) {
            const EndSample sample = toward(s, end, s->fit->now[p].aims[end], pointing_of(s, end, row->direction));
            log_magnitude += sample.log;
            slopes[0] = sample.by_first;
            slopes[1] = sample.by_second;
            slopes += angles_of(s, end);
        }
        sighting->phase = share != 0 ? unit_of(times(sighting->start, (double2)(1, share * sighting->turn))) : sighting->start;
        sighting->magnitude = exp(log_magnitude);
        sighting->data = correlate(s, p, row->values);
    }

    apply_filter(s, row);
    update_residuals(s, row);
}

static void escape_wrong_phases(const Search *s, int index, double tolerance)
{
    __global FitRow *row = s->rows + index;
    row->has_changed = try_free_phases(s, row, tolerance);
    if (row->has_changed)
        update_residuals(s, row);
}

// A path takes the phase of what is left where it has none yet, or where its own points the wrong way.
static void align_new_phases(const Search *s, int index)
{
    __global FitRow *row = s->rows + index;
    for (int p = 0; p < s->fit->paths; p++) {
        __global Sighting *sighting = row->sightings + p;
        const double2 alone = sighting->rest.xy + value_of(sighting) * trust(s, row, p);
        if (sighting->sees && times(alone, conjugate(sighting->phase)).x <= 0) {
            sighting->phase = unit_of(alone);
            update_residuals(s, row);
        }
    }

    if (s->fit->paths > 1)
        escape_wrong_phases(s, index, -INFINITY);
}

static void sum_explained(const Search *s)
{
    double explained = 0, by_strays = 0, own = 0;
    for (__global const FitRow *row = s->rows; row < s->rows + s->fit->rows; row++) {
        explained += row->explained;
        by_strays += row->strays_explained;
        own += row->own_energy;
    }
    s->fit->explained = explained;
    s->fit->explained_in_all = explained + by_strays;
    s->fit->own_energy = own;
}

// Starts another step of the fit, if it may take one.
static void linearize(const Search *s)
{
    __global Fit *fit = s->fit;
    sum_explained(s);
    if (fit->step++ == MOST_STEPS)
        return;

    fit->before = fit->explained;
    for (int p = 0; p < fit->paths; p++)
        fit->start[p] = fit->now[p];
    THEN(eliminate_phases);
    THEN(sum_entry);
    THEN(solve);
    THEN(solve_phases);
    THEN_WITH(move, 0);
}

static double2 turn_in_step(const Search *s, int p, int end)
{
    __global const double *turns = s->fit->solution + p * per_path(s) + 2 + (end == TX ? angles_of(s, RX) : 0);
    return (double2)(angles_of(s, end) > 0 ? turns[0] : 0, angles_of(s, end) > 1 ? turns[1] : 0);
}

// The share of the step that stays where the linear model holds.
static double trusted_share(const Search *s)
{
    double longest = 1;
    for (int p = 0; p < s->fit->paths; p++) {
        __global const double *step = s->fit->solution + p * per_path(s);
        longest = fmax(longest, fmax(2 * fabs(step[0]), fabs(step[1])));
        for (int end = RX; end <= TX; end++) {
            const double2 turn = fabs(turn_in_step(s, p, end)), widths = widths_of(s, end);
            longest = fmax(longest, STEPS_PER_BEAMWIDTH * fmax(turn.x / widths.x, turn.y == 0 ? 0 : turn.y / widths.y));
        }
    }
    return 1 / longest;
}

static void move(const Search *s, int halvings)
{
    __global Fit *fit = s->fit;
    fit->share = halvings < MOST_HALVINGS ? trusted_share(s) / (1 << halvings) : 0;
    for (int p = 0; p < fit->paths; p++) {
        __global Point *now = fit->now + p;
        *now = fit->start[p];
        if (fit->share == 0)
            continue;

        now->bin += fit->share * fit->solution[p * per_path(s)];
        now->log_amplitude += fit->share * fit->solution[p * per_path(s) + 1];
        for (int end = RX; end <= TX; end++)
            if (angles_of(s, end) > 0)
                now->aims[end] = aim_at(moved(s->told[end], now->aims[end].heading, fit->share * turn_in_step(s, p, end)));
    }

    plan_evaluation(s);
    THEN_WITH(judge_move, halvings);
}

static void judge_move(const Search *s, int halvings)
{
    __global Fit *fit = s->fit;
    sum_explained(s);
    if (!(fit->explained >= fit->before) && halvings < MOST_HALVINGS) {
        THEN_WITH(move, halvings + 1);
    } else if (!(fmin(fit->expected_gain, MOST_GAIN_GROWTH * (fit->explained - fit->before)) < fit->tolerance)) {
        THEN(linearize);
    } else if (fit->paths > 1) {
        THEN(escape_wrong_phases);
        THEN(judge_escape);
    }
}

static void judge_escape(const Search *s)
{
    bool has_changed = false;
    for (int row = 0; row < s->fit->rows; row++)
        has_changed |= s->rows[row].has_changed;
    if (has_changed)
        THEN(linearize);
}

// One path of the cluster as the fit has left it. Its footprints are stored apart.
static ModelPath fitted_path(const Search *s, int p)
{
    __global const Point *now = s->fit->now + p;
    ModelPath path = s->paths[s->model->cluster[p]];
    path.bin = now->bin;
    path.log_amplitude = now->log_amplitude;
    path.power = exp(2 * now->log_amplitude);
    path.place = (Place){ { now->aims[RX].heading, now->aims[TX].heading } };
    path.nearest = nearest_direction(s, path.place);
    path.evidence = s->fit->evidence[p];
    path.sign = 1;
    path.peak_power = 0;
    for (__global const FitRow *row = s->rows; row < s->rows + s->fit->rows; row++) {
        const double power = power_of(value_of(row->sightings + p));
        if (power > path.peak_power) {
            path.peak_power = power;
            path.strongest = row->direction;
        }
    }
    return path;
}

static void store_footprints(const Search *s, int direction)
{
    const int row = s->directions[direction].row;
    for (int p = 0; p < s->fit->paths; p++) {
        const double2 value = row == ABSENT ? (double2)0 : value_of(s->rows[row].sightings + p);
        s->footprints[s->model->cluster[p] * s->size.directions + direction] = convert_float2(value);
    }
}
