/**
 * The base of objects that users take for functions. Calling an ordinary object says only that it is not a function, so
 * each of these is a function, which throws an error that says what to do instead.
 */
export abstract class NotCallable {
  declare readonly name: string;

  constructor(name: string) {
    // Named as it is made. Changing a function's name later would make V8 slow to read all its properties.
    const named = {
      [name]: () => {
        throw instance.errorForCall();
      },
    };
    const instance: NotCallable = Object.setPrototypeOf(named[name], new.target.prototype);
    // biome-ignore lint/correctness/noConstructorReturn: a subclass's fields are then put on the function
    return instance;
  }

  protected abstract errorForCall(): Error;
}

Object.setPrototypeOf(NotCallable.prototype, Function.prototype);
