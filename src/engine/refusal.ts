/** The engine cannot answer for these inputs. The message is for the user, and says what to do. */
export class Refusal extends Error {
  override readonly name = "Refusal";
}
