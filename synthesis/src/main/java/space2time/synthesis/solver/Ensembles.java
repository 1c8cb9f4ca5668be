package space2time.synthesis.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import space2time.filter.Game;
import space2time.filter.GridValue;
import space2time.filter.GridValue.Member;
import space2time.filter.Problem;
import space2time.synthesis.Progress;

/** Solves each member of a plan. */
public final class Ensembles {
  private final GridPlan plan;
  private final Problem problem;
  private final GridSolver solver;
  private final DoubleConsumer stepDone;
  private double solvedS;

  private Ensembles(GridPlan plan, String task, Progress progress) {
    this.plan = plan;
    problem = plan.layout().problem();
    solver = new GridSolver(plan.layout());
    double totalS =
        Arrays.stream(plan.parameters()).map(plan::durationS).sum()
            + (plan.game() == Game.ADAPTIVE ? plan.settleS() : 0);
    stepDone =
        stepS -> {
          solvedS += stepS;
          progress.report(task, Math.min(0.999, solvedS / totalS));
        };
  }

  /** Solves a plan on all cores. The result is the same on any machine. */
  public static GridValue solve(GridPlan plan, Progress progress) {
    String task = "solving the " + plan.game().label() + " game";
    GridValue grid =
        new GridValue(plan.layout(), plan.game(), new Ensembles(plan, task, progress).members(), 0);
    progress.report(task, 1);
    return grid;
  }

  private List<Member> members() {
    short[] kernel = plan.game() == Game.ADAPTIVE ? avoid(problem.windMax()) : new short[0];
    List<Member> members = new ArrayList<>();
    for (double parameter : plan.parameters()) {
      short[][] slices =
          switch (plan.game()) {
            case NAIVE -> new short[][] {avoid(parameter)};
            case ADAPTIVE -> {
              solver.startAt(kernel);
              yield ramp(parameter, kernel);
            }
            case PAPER -> {
              solver.startAtBoundary(true);
              yield ramp(parameter, solver.snapshot());
            }
          };
      members.add(new Member(parameter, plan.durationS(parameter), slices));
    }
    return members;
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
