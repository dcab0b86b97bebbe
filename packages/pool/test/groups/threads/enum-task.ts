// Node cannot load an enum by stripping types.
enum Answer {
  Yes = 7,
}

export default (): Answer => Answer.Yes;
