package space2time.synthesis.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import space2time.filter.Game;
import space2time.filter.GridValue;
import space2time.filter.GridValue.Member;
import space2time.filter.Problem;
import space2time.filter.site.Progress;

/** Solves each member of a plan. */
public final class Ensembles {
  private final GridPlan plan;
  private final Problem problem;
  private final GridSolver solver;
  private final DoubleConsumer stepDone;
  private double solvedS;

  private Ensembles(GridPlan plan, double totalS, Progress progress) {
    this.plan = plan;
    problem = plan.layout().problem();
    solver = new GridSolver(plan.layout());
    stepDone =
        stepS -> {
          solvedS += stepS;
          progress.report(task(plan), Math.min(0.999, solvedS / totalS));
        };
  }

  /** Solves a plan on all cores. The result is the same on any machine. */
  public static GridValue solve(GridPlan plan, Progress progress) {
    return complete(plan, List.of(), member -> {}, progress);
  }

  /** Solves the members that are not {@code known}, and hands each to {@code solved} at once. */
  static GridValue complete(
      GridPlan plan, List<Member> known, Consumer<Member> solved, Progress progress) {
    double[] missing =
        Arrays.stream(plan.parameters())
            .filter(parameter -> known.stream().noneMatch(m -> m.parameter() == parameter))
            .toArray();
    List<Member> members = new ArrayList<>(known);
    if (missing.length > 0) {
      boolean needsKernel = plan.game() == Game.ADAPTIVE && known.isEmpty();
      double totalS =
          Arrays.stream(missing).map(plan::durationS).sum() + (needsKernel ? plan.settleS() : 0);
      Ensembles ensemble = new Ensembles(plan, totalS, progress);
      for (double parameter : missing) {
        Member member = ensemble.solveMember(parameter, members);
        members.add(member);
        solved.accept(member);
      }
      progress.report(task(plan), 1);
    }
    members.sort(Comparator.comparingDouble(Member::parameter));
    return new GridValue(plan.layout(), plan.game(), members, 0);
  }

  private static String task(GridPlan plan) {
    return "solving the " + plan.game().label() + " game";
  }

  private Member solveMember(double parameter, List<Member> others) {
    short[][] slices =
        switch (plan.game()) {
          case NAIVE -> new short[][] {avoid(parameter)};
          case ADAPTIVE -> {
            // Every member ends in the same worst-case kernel.
            short[] kernel =
                others.isEmpty() ? avoid(problem.windMax()) : others.get(0).slices()[0];
            solver.startAt(kernel);
            yield ramp(parameter, kernel);
          }
          case PAPER -> {
            solver.startAtBoundary(true);
            yield ramp(parameter, solver.snapshot());
          }
        };
    return new Member(parameter, plan.durationS(parameter), slices);
  }

  private short[] avoid(double windBound) {
    solver.startAtBoundary(false);
    solver.advance(0, plan.settleS(), tauS -> windBound, stepDone);
    return solver.snapshot();
  }

  private short[][] ramp(double rate, short[] terminal) {
    short[][] slices = new short[plan.slices()][];
    slices[0] = terminal;
    double sliceS = plan.durationS(rate) / (slices.length - 1);
    for (int i = 1; i < slices.length; i++) {
      solver.advance((i - 1) * sliceS, i * sliceS, tauS -> problem.windBound(rate, tauS), stepDone);
      slices[i] = solver.snapshot();
    }
    return slices;
  }
}
