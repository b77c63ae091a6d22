import { BUILT_INS, OPERATORS, swizzle, tsl, type Value } from './builtIns.js';
import { parse, type Declaration, type Definition, type Syntax } from './syntax.js';

type Scope = Record<string, unknown>;

/**
 * Runs our GLSL to build three's nodes, so that each layout keeps one source and three writes both WGSL and GLSL from
 * it. Calls are inlined. It adds statements as it goes, and so must be used while three builds a shader.
 */
export class GlslNodes {
    readonly #globals: Scope;

    /** `given` has the uniforms, as nodes or textures, and any functions that the code leaves undefined. */
    constructor(glsl: string, given: Scope) {
        this.#globals = { ...given };
        this.#run(parse(glsl), this.#globals);
    }

    call(name: string, ...given: unknown[]): Value {
        const definition = this.#globals[`${name}/${given.length}`] as Definition | undefined;
        if (!definition) {
            return ((this.#globals[name] ?? BUILT_INS[name] ?? tsl(name)) as (...given: unknown[]) => Value)(...given);
        }

        const scope = Object.create(this.#globals) as Scope;
        definition.params.forEach(({ name, qualifier }, i) => {
            scope[name] = qualifier?.endsWith('out') ? given[i] : copy(given[i]);
        });
        return copy(this.#run(definition.body, scope)) as Value;
    }

    // Gives the value of a return, which must be a function's last statement.
    #run(statements: Syntax[], scope: Scope): unknown {
        const inner = (body: Syntax[]) => (): void => void this.#run(body, Object.create(scope) as Scope);
        for (const statement of statements) {
            if ('isReturn' in statement) {
                return this.#evaluate(statement.value, scope);
            } else if ('isFunctionDeclaration' in statement) {
                scope[`${statement.name}/${statement.params.length}`] = statement;
            } else if ('isVariableDeclaration' in statement) {
                this.#declare(statement, scope);
            } else if ('isConditional' in statement) {
                tsl('If')(this.#evaluate(statement.cond, scope), inner(statement.body));
            } else if ('isFor' in statement) {
                this.#run([statement.initialization], scope);
                tsl('Loop')(
                    this.#evaluate(statement.condition, scope),
                    inner([...statement.body, statement.afterthought]),
                );
            } else if (!('isComment' in statement)) {
                this.#evaluate(statement, scope);
            }
        }
    }

    #declare({ type, name, value, immutable, next }: Declaration, scope: Scope): void {
        const first = value ? this.#evaluate(value, scope) : tsl(type)(0);
        scope[name] = immutable ? first : copy(first);
        if (next) {
            this.#declare(next, scope);
        }
    }

    #evaluate(syntax: Syntax, scope: Scope): unknown {
        const evaluate = (part: Syntax): Value => this.#evaluate(part, scope) as Value;
        const nameOf = (part: Syntax): string => (part as { property: string }).property;
        if ('isNumber' in syntax) {
            return tsl(syntax.type)(Number(syntax.value));
        } else if ('isAccessor' in syntax) {
            const [name, ...parts] = syntax.property.split('.');
            return parts.reduce(swizzle, scope[name]);
        } else if ('isAccessorElements' in syntax) {
            return syntax.elements.reduce(
                (whole: Value | Value[], { isStaticElement, value }) =>
                    isStaticElement ? swizzle(whole, nameOf(value)) : element(whole, value, evaluate(value)),
                evaluate(syntax.object),
            );
        } else if ('isFunctionCall' in syntax) {
            return this.call(syntax.name, ...syntax.params.map(evaluate));
        } else if ('isTernary' in syntax) {
            return tsl('select')(evaluate(syntax.cond), evaluate(syntax.left), evaluate(syntax.right));
        } else if ('isUnary' in syntax) {
            const operand = evaluate(syntax.expression);
            return syntax.type === '++' ? operate('+=', operand, tsl('int')(1)) : tsl('negate')(operand);
        } else if ('isOperator' in syntax) {
            const { type, left, right } = syntax;
            return type === '.'
                ? swizzle(evaluate(left), nameOf(right))
                : operate(type, evaluate(left), evaluate(right));
        }

        throw new Error('A shader of this package has an expression that it cannot turn into nodes.');
    }
}

// Textures and constant arrays are no nodes, and need no copy.
function copy(value: unknown): unknown {
    return (value as Partial<Value> | undefined)?.toVar?.() ?? value;
}

function element(whole: Value | Value[], syntax: Syntax, index: Value): Value {
    if (!Array.isArray(whole)) {
        return whole.element(index);
    }

    return 'isNumber' in syntax ? whole[Number(syntax.value)] : tsl('array')(whole).toVar().element(index);
}

function operate(sign: string, left: Value, right: Value): Value | void {
    if (sign in OPERATORS) {
        return tsl(OPERATORS[sign])(left, right);
    }

    left.assign(sign === '=' ? right : tsl(OPERATORS[sign[0]])(left, right));
}
