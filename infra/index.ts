export { EppicService, type EppicServiceProps } from './service.ts';
export { EppicStorage } from './storage.ts';
