class Hen extends Egg {} // error: cyclic inheritance
class Egg extends Hen {}
