export { InputError, InternalError } from './model/errors.js';
